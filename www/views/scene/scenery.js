// What lies behind and in front of the scene's curves: the region that the craft has too little energy to enter, the
// names, the scale bar, the bold routes and the craft. Each function takes a canvas, the camera and its part of the
// model, and draws. Sizes and offsets are in pixels, and were chosen by eye.

import { roundBelow } from '../shared/chart.js';
import { arrow, disk, label, polyline, stroke } from '../shared/pen.js';
import { spell } from '../shared/text.js';

/** @import { Camera } from './camera.js' */
/** @import { Theme } from '../shared/colors.js' */
/** @import { Backdrop, Selection, TransferView } from '../../types.js' */

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Backdrop} backdrop
 * @param {Theme} theme
 */
export function drawForbidden(context, camera, { forbidden, zeroVelocity, reach }, theme) {
  const [x0, y0] = camera.place([0, 0, 0]);
  const [x1, y1] = camera.place([1, 0, 0]);
  const [x2, y2] = camera.place([0, 1, 0]);
  // It takes x and y in the plane z = 0 to pixels.
  const plane = new DOMMatrix([x1 - x0, y1 - y0, x2 - x0, y2 - y0, x0, y0]);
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
  trace(forbidden, 3);
  context.fillStyle = theme.wall;
  context.fill();
  trace(zeroVelocity, 2);
  Object.assign(context, { strokeStyle: theme.soft, lineWidth: 1, globalAlpha: 0.55 });
  context.stroke();

  // The region goes on for ever, so it fades out instead of ending.
  context.transform(plane.a, plane.b, plane.c, plane.d, plane.e, plane.f);
  const fade = context.createRadialGradient(0, 0, 0.4 * reach, 0, 0, 0.75 * reach);
  fade.addColorStop(0, 'black');
  fade.addColorStop(1, 'transparent');
  Object.assign(context, { fillStyle: fade, globalAlpha: 1, globalCompositeOperation: 'destination-in' });
  context.fillRect(-reach, -reach, 2 * reach, 2 * reach);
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
  context.font = theme.font;
  label(context, smallBody, [x, y - system.radius * camera.pixelsPerUnit - 10], strong);
  const places = system.points.map((pointX) => camera.place([pointX, 0, 0]));
  const [l1X, l1Y] = places[0];
  const towardL1 = [l1X - x, l1Y - y];

  // Seen along the x axis, both points hide behind the small body.
  if (Math.hypot(...towardL1) > 30) {
    for (const [index, [pointX, pointY]] of places.entries()) {
      disk(context, [pointX, pointY], 3.5, { fill: theme.ink, edge: theme.paper });
      label(context, `L${index + 1}`, [pointX, pointY - 14], strong);
    }
    drawArrow(context, [x, y], towardL1, `to ${largeBody}`, theme);
  }

  const wall = camera.place([0, 0.175, 0]);
  const [, wallY] = wall;
  const hasRoom = y - wallY > 70 && wallY > 70;
  if (hasWall && hasRoom) {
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
  const [size, unit] = system.localLength;
  const round = roundBelow((Math.min(0.24 * width, 150) / camera.pixelsPerUnit) * size);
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

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Pick<Selection, 'curve' | 'times'>} route
 * @param {number} flown From 0 to 1.
 * @param {Theme} theme
 */
export function drawCraft(context, camera, { curve, times }, flown, theme) {
  const time = flown * times[times.length - 1];
  const next = Math.max(
    1,
    times.findIndex((sample) => sample >= time),
  );
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  const from = camera.place(curve, next - 1);
  const to = camera.place(curve, next);
  const place = from.map((start, axis) => start + (to[axis] - start) * share);
  disk(context, place, 6, { fill: theme.ends[0], edge: theme.ink });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {{ curve: Float32Array }} route
 * @param {{ color: string, width: number }} style
 */
export function drawRoute(context, camera, { curve }, style) {
  stroke(context, curve.length / 3, (index) => camera.place(curve, index), style);
}

/**
 * Each leg has the color of its orbit.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {TransferView} transfer
 * @param {Theme} theme
 */
export function drawLegs(context, camera, { curve, burnIndex }, theme) {
  const legs = [curve.subarray(0, 3 * burnIndex), curve.subarray(3 * burnIndex)];
  for (const [side, leg] of legs.entries())
    drawRoute(context, camera, { curve: leg }, { color: theme.ends[side], width: 2.5 });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {TransferView} transfer
 * @param {Theme} theme
 */
export function drawBurn(context, camera, transfer, theme) {
  const [tail, tip] = [0, 1].map((index) => camera.place(transfer.arrow, index));
  const along = [tip[0] - tail[0], tip[1] - tail[1]];
  const length = Math.hypot(...along);
  disk(context, tail, 4, { fill: theme.ink, edge: theme.paper });
  // Seen end on, or where the burn is none, there is only the dot.
  if (length > 8) arrow(context, tip, along, length, { color: theme.ink, width: 2.5 });
  const x = Math.min(Math.max(tip[0], 40), context.canvas.clientWidth - 40);
  label(context, transfer.label, [x, tip[1] + (along[1] > 0 ? 14 : -14)], { color: theme.ink, halo: theme.paper });
}
