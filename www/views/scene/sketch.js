// Draws one stage of the method for the tour, as far as it has grown: orbits being wound, a mesh, tubes on their way to the
// section, or one of Newton's steps. The engine's sketch and a share from 0 to 1 go in. Sizes were chosen by eye.

import { disk, label, polyline, stroke } from '../shared/pen.js';

/** @import { Sketch, Torus } from '../../types.js' */
/** @import { Easel } from './camera.js' */

/**
 * For each sketch: how its curves are drawn, the radius of the dot at their growing ends, and whether they run to the section.
 * @type {Record<string, { width: number, alpha: number, tip: number, hasSection?: boolean }>}
 */
const STYLES = {
  torus: { width: 1, alpha: 0.8, tip: 5 },
  orbits: { width: 1.2, alpha: 0.8, tip: 3 },
  mesh: { width: 0, alpha: 0.55, tip: 1.2 },
  tube: { width: 1, alpha: 0.55, tip: 2.2, hasSection: true },
  tubes: { width: 1, alpha: 0.35, tip: 1.8, hasSection: true },
  'flying-mesh': { width: 1, alpha: 0.13, tip: 2.2, hasSection: true },
  rings: { width: 1.2, alpha: 0.75, tip: 0 },
  newton: { width: 2.5, alpha: 1, tip: 0, hasSection: true },
};
/** Half the width and half the height of the part of the section that is drawn, in local units. */
const SECTION = [0.135, 0.06];
/** The place of the closest approach among a curve's values. */
const CLOSEST = 1;

/** Which of so many frames a share of the way has reached. @type {(count: number, share: number) => number} */
export const frameAt = (count, share) => Math.min(count - 1, Math.floor(Math.max(0, share) * count));

/**
 * The rings from the pole whose route passes farther from the small body, and how many of them from each pole a share of the way has passed.
 * @param {Sketch} sketch
 * @param {number} share
 */
export function ringsAt({ rings }, share) {
  const [first, last] = [rings[0], rings[rings.length - 1]].map(({ curves: [{ values }] }) => values[CLOSEST]);
  const levels = Math.ceil(rings.length / 2);
  const level = frameAt(levels, share);
  return { rings: first > last ? rings : rings.toReversed(), level, isJoined: level === levels - 1 };
}

/**
 * The routes of the two newest rings, or the two flat routes in which the tubes meet.
 * @param {Easel} easel
 * @param {Sketch} sketch
 * @param {number} share
 */
function drawPair({ context, camera, theme }, sketch, share) {
  let pair = sketch.routes.map((route) => [route]);
  let colors = theme.pair;
  if (sketch.rings.length > 0) {
    const { rings, level, isJoined } = ringsAt(sketch, share);
    pair = [rings[level], rings[rings.length - 1 - level]].map(({ curves }) =>
      curves.map(({ positions }) => positions),
    );
    if (isJoined) {
      pair.pop();
      colors = [theme.ink];
    }
  }
  for (const [index, routes] of pair.entries()) {
    const { width, alpha } = routes.length > 1 ? STYLES.rings : STYLES.newton;
    const style = { color: colors[index % 2], width: width * theme.weight, alpha };
    for (const route of routes) stroke(context, route.length / 3, (point) => camera.place(route, point), style);
  }
}

/** @param {Easel} easel */
function drawSection({ context, camera, theme }) {
  const [y, z] = SECTION;
  const corners = [
    [0, -y, -z],
    [0, y, -z],
    [0, y, z],
    [0, -y, z],
  ].map((corner) => camera.place(corner));
  polyline(context, [...corners, corners[0]], { color: theme.soft, width: theme.weight });
  Object.assign(context, { fillStyle: theme.soft, globalAlpha: 0.14 }).fill();
  context.globalAlpha = 1;
  label(context, 'the section', [corners[2][0] + 8, Math.max(corners[2][1] + 8, theme.em)], {
    color: theme.soft,
    halo: theme.paper,
    align: 'left',
  });
}

/**
 * @param {Easel} easel
 * @param {Sketch & { name: string }} sketch
 * @param {(Torus & { side: number }) | undefined} torus One that the visitor has picked, which replaces the sketch's own.
 * @param {number} share
 */
export function drawSketch(easel, sketch, torus, share) {
  const { context, camera, theme } = easel;
  const { width, alpha, tip, hasSection } = STYLES[sketch.name];
  const frame = sketch.frames.at(frameAt(sketch.frames.length, share));
  const grown = frame || sketch.section ? 1 : Math.min(1, Math.max(0, share));
  if (hasSection) drawSection(easel);

  for (const { positions, side } of frame?.curves ??
    (torus ? [{ positions: torus.curve, side: torus.side }] : sketch.curves)) {
    const count = Math.max(1, Math.round((grown * positions.length) / 3));
    const color = theme.ends[side];
    stroke(context, count, (index) => camera.place(positions, index), { color, alpha, width: width * theme.weight });
    disk(context, camera.place(positions, count - 1), tip * theme.weight, { fill: color });
  }
  context.globalAlpha = alpha;
  for (const [side, dots] of sketch.dots.entries()) {
    for (let index = 0; 3 * index < grown * dots.length; index++) {
      disk(context, camera.place(dots, index), tip * theme.weight, { fill: theme.ends[side] });
    }
  }
  context.globalAlpha = 1;
  drawPair(easel, sketch, share);

  if (!frame) return;
  const ends = [0, 1].map((side) => camera.place(frame.ends, side));
  for (const [side, end] of ends.entries()) disk(context, end, 4.5, { fill: theme.ends[side], edge: theme.paper });
  const { clientWidth, clientHeight } = context.canvas;
  label(context, `the halves end ${frame.gap} apart`, [clientWidth / 2, clientHeight - 3.4 * theme.em], {
    color: theme.ink,
    halo: theme.paper,
  });
}
