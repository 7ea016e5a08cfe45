// What stands still in the turning frame: the region that the craft has too little energy to enter, the bodies, the names and the
// scale bar. Each function takes an easel and its part of the model, and draws. Sizes and offsets were chosen by eye.

import { roundBelow } from '../shared/chart.js';
import { arrow, disk, label, polyline } from '../shared/pen.js';
import { readableUnit, spell } from '../shared/text.js';
import { BODY_COLOR } from './curves.js';

/** @import { Easel } from './camera.js' */
/** @import { Backdrop } from '../../types.js' */

/** A body is drawn with a radius of at least so many pixels, however small it is to scale; but for a first visit's look at both. */
const LEAST_RADII = { small: 4, large: 8, opening: 1.5 };
/** A planet's side toward the light, its body, and its night. */
const PLANET_COLORS = ['#d8ecff', '#3f7fd0', '#0d1c3a'];
const MOON_COLORS = ['#f2f2f0', BODY_COLOR, '#33363d'];
const SUN_COLOR = '#e8b530';

/**
 * @param {Easel} easel
 * @param {Backdrop} backdrop
 */
export function drawForbidden(easel, { wall, ring, reach }) {
  const { context, camera, theme } = easel;
  const { plane, framing } = camera;
  const { e: x0, f: y0 } = plane;
  const { triangles, edge } = (framing.pull > 0 && ring) || wall;
  /** @type {(corners: Float32Array, each: number) => void} */
  const trace = (corners, each) => {
    context.beginPath();
    for (let index = 0; 2 * index < corners.length; index++) {
      const x = corners[2 * index];
      const y = corners[2 * index + 1];
      const left = x0 + plane.a * x + plane.c * y;
      const top = y0 + plane.b * x + plane.d * y;
      if (index % each === 0) context.moveTo(left, top);
      else context.lineTo(left, top);
    }
  };
  trace(triangles, 3);
  // It holds only for the present moment, so among the stars a route would seem to run through it.
  const presence = 1 - framing.spin;
  Object.assign(context, { fillStyle: theme.wall, globalAlpha: presence }).fill();
  trace(edge, 2);
  Object.assign(context, { strokeStyle: theme.soft, lineWidth: theme.weight, globalAlpha: 0.55 * presence });
  context.stroke();
  if (framing.pull > 0) return drawOrbit(easel);

  // Only the part beside the small body is given, so it fades out instead of ending.
  context.transform(plane.a, plane.b, plane.c, plane.d, plane.e, plane.f);
  const fade = context.createRadialGradient(0, 0, 0.4 * reach, 0, 0, 0.75 * reach);
  fade.addColorStop(0, 'black');
  fade.addColorStop(1, 'transparent');
  Object.assign(context, { fillStyle: fade, globalAlpha: 1, globalCompositeOperation: 'destination-in' });
  context.fillRect(-reach, -reach, 2 * reach, 2 * reach);
}

/**
 * The small body's own, which appears as the frame comes to rest.
 * @param {Easel} easel
 */
function drawOrbit({ context, camera: { plane, framing }, theme }) {
  const circle = new Path2D();
  const placed = new Path2D();
  circle.arc(framing.pivot, 0, framing.pivot, 0, 2 * Math.PI);
  placed.addPath(circle, plane);
  context.setLineDash([3, 5]);
  Object.assign(context, { strokeStyle: theme.soft, globalAlpha: 0.7 * framing.spin }).stroke(placed);
}

/**
 * A ball that is lit from the right, as WebGL lights the small body.
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} center
 * @param {number} radius
 * @param {string[]} colors
 */
function drawBall(context, [x, y], radius, [light, own, night]) {
  const shade = context.createRadialGradient(
    x + 0.5 * radius,
    y - 0.3 * radius,
    0,
    x + 0.5 * radius,
    y - 0.3 * radius,
    1.5 * radius,
  );
  shade.addColorStop(0, light);
  shade.addColorStop(0.45, own);
  shade.addColorStop(0.95, night);
  disk(context, [x, y], radius, {});
  Object.assign(context, { fillStyle: shade }).fill();
}

/**
 * The small body's name, and L1 and L2. Returns whether those two could be shown.
 * @param {Easel} easel
 * @param {Backdrop['system']} system
 * @param {number} [opening] How far out a first visit's view still is. It knows nothing of the points yet.
 */
export function drawPoints({ context, camera, theme }, system, opening = 0) {
  const strong = { color: theme.ink, halo: theme.paper };
  const [x, y] = camera.place([0, 0, 0]);
  const least = opening > 0 ? LEAST_RADII.opening : LEAST_RADII.small;
  const radius = Math.max(system.radius * camera.pixelsPerUnit, least);
  if (radius === least || opening > 0) drawBall(context, [x, y], radius, MOON_COLORS);
  label(context, system.bodies[1], [x, y - radius - 0.9 * theme.em], strong);

  const places = system.points.map((pointX) => camera.place([pointX, 0, 0]));
  // Seen along the x axis, both points hide behind the small body, and from afar they crowd it.
  if (opening > 0.5 || Math.hypot(places[0][0] - x, places[0][1] - y) < 3.5 * theme.em) return false;
  for (const [index, [pointX, pointY]] of places.entries()) {
    disk(context, [pointX, pointY], 3.5, { fill: theme.ink, edge: theme.paper });
    label(context, `L${index + 1}`, [pointX, pointY - 1.1 * theme.em], strong);
  }
  return true;
}

/**
 * @param {Easel} easel
 * @param {{ system: Backdrop['system'], hasWall: boolean, opening: number }} setting
 */
export function drawNames(easel, { system, hasWall, opening }) {
  const { context, camera, theme } = easel;
  const { largeBody, bodies, bodiesInProse } = system;
  const isClose = camera.framing.pull === 0 && opening === 0;
  drawScaleBar(easel, system);
  if (largeBody && !isClose) {
    const place = camera.place([largeBody.x, 0, 0]);
    const radius = Math.max(largeBody.radius * camera.pixelsPerUnit, LEAST_RADII[opening > 0 ? 'opening' : 'large']);
    if (bodies[0] === 'Sun') disk(context, place, radius, { fill: SUN_COLOR });
    else drawBall(context, place, radius, PLANET_COLORS);
    label(context, bodies[0], [place[0], place[1] - radius - 0.9 * theme.em], { color: theme.ink, halo: theme.paper });
  }
  const hasPoints = drawPoints(easel, system, opening);
  if (hasPoints && largeBody && isClose) drawSignpost(easel, `to ${bodiesInProse[0]}`);
  if (opening === 1) {
    const middle = camera.place([0.5 * (largeBody?.x ?? 0), 0, 0]);
    label(context, 'Sizes and distance to scale', middle, { color: theme.soft, halo: theme.paper });
  }

  const wall = camera.place([0, 0.175, 0]);
  const hasRoom = camera.place([0, 0, 0])[1] - wall[1] > 70 && wall[1] > theme.margin + theme.em;
  if (hasWall && hasRoom && isClose) {
    label(context, 'too little energy to go here', wall, { color: theme.soft, halo: theme.wall });
  }
}

/**
 * An arrow in the lower right corner, which points the way from the small body to the large one.
 * @param {Easel} easel
 * @param {string} text
 */
function drawSignpost({ context, camera, theme }, text) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const { a: dx, b: dy } = camera.plane;
  const half = (0.8 * theme.em) / Math.hypot(dx, dy);
  const [x, y] = [width - 2 * theme.em, height - 1.3 * theme.em];
  arrow(context, [x + dx * half, y + dy * half], [dx, dy], 1.6 * theme.em, { color: theme.soft, width: 1.5 });
  label(context, text, [x - 1.3 * theme.em, y], { color: theme.soft, halo: theme.paper, align: 'right' });
}

/**
 * A bar of a round length, in the lower left corner.
 * @param {Easel} easel
 * @param {Backdrop['system']} system
 */
function drawScaleBar({ context, camera, theme }, system) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const [localSize, usualUnit] = system.localLength;
  const longest = Math.min(0.24 * width, 150) / camera.pixelsPerUnit;
  const [factor, unit] = readableUnit(10 * longest * localSize, usualUnit);
  const size = localSize * factor;
  const round = roundBelow(longest * size);
  const left = width < 520 ? 12 : 20;
  const right = left + (round / size) * camera.pixelsPerUnit;
  const base = height - 0.7 * theme.em;
  const corners = [
    [left, base - 4],
    [left, base],
    [right, base],
    [right, base - 4],
  ];
  polyline(context, corners, { color: theme.soft, width: 1.5 });
  label(context, `${spell(round, 9)} ${unit}`, [left, base - 1.05 * theme.em], {
    color: theme.soft,
    halo: theme.paper,
    align: 'left',
  });
}
