// The chart of the set as it grows from its two poles, ring by ring. Up is where a route leaves along its orbit's circling; the distance
// from the axis is how much it bobs, and the way around is where in that cycle it starts. Both directions are stretched to fill the chart.

import { ringsAt } from '../scene/sketch.js';
import { MARK_LENGTH, markCount } from '../shared/marks.js';
import { disk, label, polyline } from '../shared/pen.js';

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

/** @param {import('../shared/chart.js').Diagram} diagram */
export function drawRings({ context, theme, sketch, share }) {
  if (sketch.rings.length === 0) return undefined;
  const { rings, level, isJoined } = ringsAt(sketch, share);
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const radius = 0.5 * Math.min(height - theme.em, 0.55 * width);
  const center = [radius + 0.06 * width, 0.5 * height];
  const places = project(rings, center, radius);

  for (const [index, ring] of places.entries()) {
    const fromPole = Math.min(index, rings.length - 1 - index);
    const color = fromPole > level ? theme.soft : theme.pair[index === fromPole ? 0 : 1];
    const isNewest = fromPole === level;
    const alpha = fromPole > level ? 0.2 : isNewest ? 1 : 0.55;
    polyline(context, [...ring, ring[0]], { color, alpha, width: (isNewest ? 2 : 1) * theme.weight });
    if (!isNewest && fromPole > 0) continue;
    for (const route of ring) disk(context, route, (fromPole > 0 ? 0.2 : 0.36) * theme.em, { fill: color });
  }

  const left = center[0] + radius + theme.em;
  /** @type {(text: string, y: number, color: string) => void} */
  const note = (text, y, color) => label(context, text, [left, y], { color, halo: theme.raised, align: 'left' });
  for (const [index, [[x, y]]] of [places[0], places[places.length - 1]].entries()) {
    const pointer = [x + 0.6 * theme.em, left - 0.3 * theme.em].map((end) => [end, y]);
    polyline(context, pointer, { color: theme.pair[index], alpha: 0.5 });
    note(index === 0 ? 'one flat route' : 'the other', y, theme.pair[index]);
  }
  for (const [line, text] of ['wider: bobs higher', 'around: its start', 'each dot: a route'].entries()) {
    note(text, center[1] + 1.35 * theme.em * (line - 1), theme.soft);
  }
  if (level === 0) return 'No bobbing: just the two flat routes.';
  return isJoined ? 'Two caps, joined at their rims: a sphere.' : 'Two rings of routes, one from each flat route.';
}
