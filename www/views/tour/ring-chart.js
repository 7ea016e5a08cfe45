// The chart of the set as it grows from its two poles, ring by ring. Up is where a route leaves along its orbit's circling; the distance
// from the axis is how much it bobs, and the way around is where in that cycle it starts. Both directions are stretched to fill the chart.

import { ringsAt } from '../scene/sketch.js';
import { MARK_LENGTH, markCount } from '../shared/marks.js';
import { disk, label, polyline } from '../shared/pen.js';
import { PLACES, SPEEDS, drawLoops } from './section-chart.js';

/** @import { Diagram } from '../shared/chart.js' */

/** The chart looks down on the rings by this angle, in radians. Chosen by eye. */
const TILT = 0.3;

/**
 * Takes each ring to the pixels of its routes.
 * @param {import('../../types.js').Sketch['rings']} rings
 * @param {number[]} center
 * @param {number} radius
 */
function project(rings, [x, y], radius) {
  const [[top1, top2], [bottom1, bottom2]] = [rings[0].marks, rings[rings.length - 1].marks];
  const [along1, along2] = [bottom1 - top1, bottom2 - top2];
  const widest = Math.max(...rings.map(({ marks }) => Math.hypot(marks[2], marks[3])));
  return rings.map(({ marks }) =>
    Array.from({ length: markCount(marks) }, (_, index) => {
      const [s1, s2, s3, s4] = marks.subarray(MARK_LENGTH * index);
      const down = ((s1 - top1) * along1 + (s2 - top2) * along2) / (along1 ** 2 + along2 ** 2);
      const depth = (2 * down - 1) * Math.cos(TILT) + (s4 / widest) * Math.sin(TILT);
      return [x + (radius * s3) / widest, y + radius * depth];
    }),
  );
}

/**
 * Draws the rings at the left. Returns where the room beside them begins, and the pixels of the poles.
 * @param {Diagram} diagram
 * @param {number} widthShare The most of the chart's width that they take.
 */
function drawBall({ context, theme, sketch, share }, widthShare) {
  const { rings, level, isJoined } = ringsAt(sketch, share);
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const radius = 0.5 * Math.min(height - theme.em, widthShare * width);
  const center = [radius + 0.5 * theme.em, 0.5 * height];
  const places = project(rings, center, radius);

  for (const [index, ring] of places.entries()) {
    const fromPole = Math.min(index, rings.length - 1 - index);
    if (fromPole > level) {
      polyline(context, [...ring, ring[0]], { color: theme.soft, alpha: 0.2, width: theme.weight });
      continue;
    }
    const isNewest = fromPole === level;
    const color = isNewest && isJoined ? theme.ink : theme.pair[index === fromPole ? 0 : 1];
    polyline(context, [...ring, ring[0]], {
      color,
      alpha: isNewest ? 1 : 0.55,
      width: (isNewest ? 2 : 1) * theme.weight,
    });
    if (!isNewest && fromPole > 0) continue;
    for (const route of ring) disk(context, route, (fromPole > 0 ? 0.2 : 0.36) * theme.em, { fill: color });
  }
  return { left: center[0] + radius + theme.em, poles: [places[0][0], places[places.length - 1][0]], level, isJoined };
}

/** @type {(level: number, isJoined: boolean) => string} */
function describe(level, isJoined) {
  if (level === 0) return 'No bobbing: just the two flat routes.';
  return isJoined ? 'Two caps, joined in one ring: a sphere.' : 'Two rings, in a map of routes, not of space.';
}

/** The rings, with a key to them. @param {Diagram} diagram */
export function drawRings(diagram) {
  const { context, theme, sketch } = diagram;
  if (sketch.rings.length === 0) return undefined;
  const { left, poles, level, isJoined } = drawBall(diagram, 0.5);
  /** @type {(text: string, y: number, color: string) => void} */
  const note = (text, y, color) => label(context, text, [left, y], { color, halo: theme.raised, align: 'left' });
  for (const [index, [x, y]] of poles.entries()) {
    const pointer = [x + 0.6 * theme.em, left - 0.3 * theme.em].map((end) => [end, y]);
    polyline(context, pointer, { color: theme.pair[index], alpha: 0.5 });
    note(index === 0 ? 'one flat route' : 'the other', y, theme.pair[index]);
  }
  const key = ['each dot: a route', 'wider: bobs higher', 'around: where in', 'the bob it starts'];
  for (const [line, text] of key.entries()) {
    note(text, 0.5 * context.canvas.clientHeight + 1.35 * theme.em * (line - 1.5), theme.soft);
  }
  return describe(level, isJoined);
}

/** The rings, beside the two tubes' curves as those shrink. @param {Diagram} diagram */
export function drawMerging(diagram) {
  const { context, theme, sketch } = diagram;
  if (sketch.sections.length === 0) return drawRings(diagram);
  const { left, level, isJoined } = drawBall(diagram, 0.44);
  const { clientWidth: right, clientHeight: height } = context.canvas;
  const [top, bottom] = [1.5 * theme.em, height - 1.5 * theme.em];
  const middle = 0.5 * (left + right);
  label(context, 'the loops, roughly', [middle, 0], { color: theme.soft, halo: theme.raised });
  label(context, isJoined ? 'now they only touch' : 'they cross twice', [middle, height], {
    color: theme.ink,
    halo: theme.raised,
  });

  /** @param {number[]} pair */
  const place = ([y, speed]) => [
    left + ((right - left) * (y - PLACES[1])) / (PLACES[0] - PLACES[1]),
    bottom + ((top - bottom) * (speed - SPEEDS[0])) / (SPEEDS[1] - SPEEDS[0]),
  ];
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  // Where they began stays, faintly, so that a still picture shows the change.
  const faint = { ...theme, ends: [theme.line, theme.line], weight: 0.5 * theme.weight };
  drawLoops(
    { context, theme: faint },
    sketch.sections[0],
    place,
    theme.pair.map((color) => `${color}66`),
  );
  drawLoops(diagram, sketch.sections[level], place, isJoined ? [theme.ink, theme.ink] : theme.pair);
  return describe(level, isJoined);
}
