// What stands still in the turning frame: the region that the craft has too little energy to enter, the bodies, the names and the
// scale bar. Each function takes a canvas, the camera and its part of the model, and draws. Sizes and offsets are in pixels,
// and were chosen by eye.

import { roundBelow } from '../shared/chart.js';
import { arrow, disk, label, polyline } from '../shared/pen.js';
import { readableUnit, spell } from '../shared/text.js';
import { BODY_COLOR } from './curves.js';

/** @import { Camera } from './camera.js' */
/** @import { Theme } from '../shared/colors.js' */
/** @import { Backdrop } from '../../types.js' */

/** A body is drawn with at least this radius, however small it is to scale. */
const LEAST_RADII = { small: 4, large: 8 };
const LARGE_BODY_COLORS = { Sun: '#e8b530', other: '#5b8fc9' };

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Backdrop} backdrop
 * @param {Theme} theme
 */
export function drawForbidden(context, camera, { wall, ring, reach }, theme) {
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
  if (framing.pull > 0) return drawOrbit(context, camera, theme);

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
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Theme} theme
 */
function drawOrbit(context, { plane, framing }, theme) {
  const circle = new Path2D();
  const placed = new Path2D();
  circle.arc(framing.pivot, 0, framing.pivot, 0, 2 * Math.PI);
  placed.addPath(circle, plane);
  context.setLineDash([3, 5]);
  Object.assign(context, { strokeStyle: theme.soft, globalAlpha: 0.7 * framing.spin }).stroke(placed);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {{ system: Backdrop['system'], hasWall: boolean }} setting
 * @param {Theme} theme
 */
export function drawNames(context, camera, { system, hasWall }, theme) {
  const strong = { color: theme.ink, halo: theme.paper };
  const [largeBody, smallBody] = system.bodies;
  const [x, y] = camera.place([0, 0, 0]);
  const radius = Math.max(system.radius * camera.pixelsPerUnit, LEAST_RADII.small);
  const isClose = camera.framing.pull === 0;
  context.font = theme.font;
  if (radius === LEAST_RADII.small) disk(context, [x, y], radius, { fill: BODY_COLOR });
  if (system.largeBody && !isClose) {
    const place = camera.place([system.largeBody.x, 0, 0]);
    const size = Math.max(system.largeBody.radius * camera.pixelsPerUnit, LEAST_RADII.large);
    disk(context, place, size, { fill: LARGE_BODY_COLORS[largeBody === 'Sun' ? 'Sun' : 'other'] });
    label(context, largeBody, [place[0], place[1] - size - 11], strong);
  }
  label(context, smallBody, [x, y - radius - 11 * theme.weight ** 0.5], strong);
  const places = system.points.map((pointX) => camera.place([pointX, 0, 0]));
  const [l1X, l1Y] = places[0];
  const towardL1 = [l1X - x, l1Y - y];

  // Seen along the x axis, both points hide behind the small body, and from afar they crowd it.
  if (Math.hypot(...towardL1) > 45 * theme.weight ** 0.5) {
    for (const [index, [pointX, pointY]] of places.entries()) {
      disk(context, [pointX, pointY], 3.5, { fill: theme.ink, edge: theme.paper });
      label(context, `L${index + 1}`, [pointX, pointY - 14 * theme.weight ** 0.5], strong);
    }
    if (system.largeBody && isClose) drawArrow(context, [x, y], towardL1, `to ${system.bodiesInProse[0]}`, theme);
  }

  const wall = camera.place([0, 0.175, 0]);
  const [, wallY] = wall;
  const hasRoom = y - wallY > 70 && wallY > 70;
  if (hasWall && hasRoom && isClose) {
    label(context, 'too little energy to go here', wall, { color: theme.soft, halo: theme.wall });
  }
  drawScaleBar(context, camera, system, theme);
}

/**
 * An arrow that points away from the small body, as far out as fits.
 * @param {CanvasRenderingContext2D} context
 * @param {number[]} center The small body's pixel.
 * @param {number[]} direction From there to L1, in pixels.
 * @param {string} text
 * @param {Theme} theme
 */
function drawArrow(context, [x, y], [dx, dy], text, theme) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const toEdge = Math.min((0.5 * width - 14) / Math.abs(dx), (0.5 * height - 60) / Math.abs(dy), 1.75);
  const tipX = x + dx * toEdge;
  const tipY = y + dy * toEdge;
  arrow(context, [tipX, tipY], [dx, dy], 22, { color: theme.soft, width: 1.5 });
  label(context, text, [tipX, tipY + 16], { color: theme.soft, halo: theme.paper, align: dx > 0 ? 'right' : 'left' });
}

/**
 * A bar of a round length, in the lower left corner.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Backdrop['system']} system
 * @param {Theme} theme
 */
function drawScaleBar(context, camera, system, theme) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const [localSize, usualUnit] = system.localLength;
  const longest = Math.min(0.24 * width, 150) / camera.pixelsPerUnit;
  const [factor, unit] = readableUnit(10 * longest * localSize, usualUnit);
  const size = localSize * factor;
  const round = roundBelow(longest * size);
  const left = width < 520 ? 12 : 20;
  const right = left + (round / size) * camera.pixelsPerUnit;
  const base = height - 14;
  const corners = [
    [left, base - 4],
    [left, base],
    [right, base],
    [right, base - 4],
  ];
  polyline(context, corners, { color: theme.soft, width: 1.5 });
  label(context, `${spell(round, 9)} ${unit}`, [left, base - 15], {
    color: theme.soft,
    halo: theme.paper,
    align: 'left',
  });
}
