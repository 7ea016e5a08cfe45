// Draws one end of the routes, as a portrait or as a sphere. A portrait marks where each orbit around the point rises
// through the plane, so that most orbits are loops of dots. The sphere is the set of routes itself, inside a wire
// outline of all orbits of this energy. The engine's view of the end and its picture of the set go in, with a lens that
// places them.

import { css, ramp } from '../shared/colors.js';
import { MARK_LENGTH, markCount } from '../shared/marks.js';
import { disk, label, polyline, stroke } from '../shared/pen.js';

/** @import { EndLens } from './end-lens.js' */
/** @import { EndView, Picture } from '../../types.js' */
/** @import { Theme } from '../shared/colors.js' */

/** Takes a mark to its place on the color ramp. @typedef {(marks: Float32Array, mark: number) => number} Fraction */

/** How near the pointer must be to a route, in pixels. Chosen by eye: more leaves less room to click an orbit. */
export const GRIP = 12;

const ORBIT_NAMES = {
  'vertical-lyapunov': 'vertical Lyapunov',
  'northern-halo': 'northern halo',
  'southern-halo': 'southern halo',
  'planar-lyapunov': '',
};

/**
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Float32Array} dots Pairs of s₁ and s₂.
 * @param {string} color
 * @param {number} size
 */
export function drawDots(context, lens, dots, color, size) {
  context.fillStyle = color;
  for (let at = 0; at < dots.length; at += 2) {
    const [x, y] = lens.place(dots, at);
    context.fillRect(x - size / 2, y - size / 2, size, size);
  }
}

/**
 * Everything that does not follow the pointer.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {{ end?: EndView, picture?: Picture, fraction?: Fraction, isPlain?: boolean, isBare?: boolean }} contents A plain one
 *   names neither axes nor families. A bare one names nothing, and only marks the periodic orbits.
 * @param {Theme} theme
 */
export function drawEnd(context, lens, { end, picture, fraction, isPlain, isBare }, theme) {
  if (end) drawOrbits(context, lens, end, isBare ? theme.soft : theme.ends[lens.side], theme);
  if (picture && !lens.rotation) drawGrip(context, lens, picture, theme);
  if (picture && fraction) drawSet(context, lens, picture, fraction);

  if (picture && lens.rotation) drawPoles(context, lens, picture, theme);

  const [centerX, centerY] = lens.center;
  const baseline = centerY + centerX - 8;
  const text = { color: theme.ink, halo: theme.raised };
  label(context, isPlain ? '' : describeAxes(lens), [2 * centerX - 4, baseline], {
    ...text,
    color: theme.soft,
    align: 'right',
  });
  if (!end || lens.rotation) return;
  if (isBare) {
    for (const { place } of end.orbits) disk(context, lens.place(place, 0), 2.5, { fill: theme.soft });
    return;
  }
  if (isPlain) {
    label(context, 'rim: the flat orbit', [centerX, baseline], { ...text, color: theme.ends[lens.side] });
    return;
  }
  label(context, 'rim: planar Lyapunov', [4, baseline], { ...text, color: theme.ends[lens.side], align: 'left' });
  for (const { family, place } of end.orbits) {
    const [x, y] = lens.place(place, 0);
    const isBelowCenter = y > centerY + 1;
    disk(context, [x, y], 3, { fill: theme.ink, edge: theme.raised });
    label(context, ORBIT_NAMES[family], [x, isBelowCenter ? y - 12 : y + 12], text);
  }
}

/**
 * All orbits of this energy: their outline around a sphere, or a portrait's dots and rim.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {EndView} end
 * @param {string} rimColor
 * @param {Theme} theme
 */
function drawOrbits(context, lens, end, rimColor, theme) {
  if (lens.rotation) {
    for (const wire of end.wires[lens.axis]) {
      stroke(context, wire.length / 4, (index) => lens.place(wire, 4 * index), { color: theme.soft, alpha: 0.35 });
    }
    return;
  }
  context.globalAlpha = 0.6;
  drawDots(context, lens, end.dots, theme.soft, 1);
  const rimStyle = { color: rimColor, width: 1.5 };
  stroke(context, end.rim.length / 2, (index) => lens.place(end.rim, 2 * index), rimStyle);
}

/**
 * The routes that stay in the plane. One on the far side is drawn hollow.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Picture} picture
 * @param {Theme} theme
 */
function drawPoles(context, lens, { vertices }, theme) {
  const indices = Array.from({ length: markCount(vertices) }, (_, index) => index);
  const isFlat = (/** @type {number} */ index) => vertices[MARK_LENGTH * (index + 1) - 1] === 0;
  const poles = indices.filter(isFlat).map((index) => lens.mark(vertices, index));
  const [, middle, depth] = [0, 1, 2].map((axis) => poles.reduce((sum, pole) => sum + pole[axis] / poles.length, 0));
  for (const pole of poles) {
    disk(context, pole, 3, { fill: pole[2] >= depth ? theme.ink : theme.raised, edge: theme.ink });
    // More than two would bury the surface under their names.
    if (poles.length !== 2) continue;
    label(context, 'flat route', [pole[0], pole[1] + (pole[1] < middle ? -15 : 15)], {
      color: theme.ink,
      halo: theme.raised,
    });
  }
}

/**
 * In a portrait the set may be only a few pixels across. This shows how far from it a finger still takes hold.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Picture} picture
 * @param {Theme} theme
 */
function drawGrip(context, lens, { vertices }, theme) {
  context.beginPath();
  for (let index = 0; index < markCount(vertices); index++) {
    const [x, y] = lens.mark(vertices, index);
    context.moveTo(x, y);
    context.arc(x, y, GRIP, 0, 2 * Math.PI);
  }
  Object.assign(context, { fillStyle: theme.ends[lens.side], globalAlpha: 0.16 }).fill();
  context.globalAlpha = 1;
}

/**
 * The routes: a net of triangles where their surface was traced, and else a dot for each.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Picture} picture
 * @param {Fraction} fraction
 */
function drawSet(context, lens, picture, fraction) {
  if (picture.set.status === 'sampled' || picture.triangles.length === 0) {
    for (let index = 0; index < markCount(picture.marks); index++) {
      disk(context, lens.mark(picture.marks, index), 1.6, { fill: css(ramp(fraction(picture.marks, index))) });
    }
    return;
  }
  for (const { index, corners } of lens.triangles(picture)) {
    let mean = 0;
    for (const vertex of picture.triangles.slice(3 * index, 3 * index + 3)) {
      mean += fraction(picture.vertices, vertex) / 3;
    }
    const color = css(ramp(mean));
    polyline(context, [...corners, corners[0]], { color, width: lens.rotation ? 0.7 : 6 });
    context.fillStyle = color;
    context.fill();
  }
}

/** @param {EndLens} lens */
function describeAxes(lens) {
  if (!lens.rotation) return 's₁ →  s₂ ↑';

  return `${lens.axis === 0 ? 's₁' : 's₂'} up, s₃ and s₄ around`;
}
