// What lies behind and in front of the scene's curves: the forbidden region, the names, the bold routes, the craft.

import { roundBelow } from '../shared/chart.js';
import { spell } from '../shared/dom.js';
import { disk, label, stroke } from '../shared/pen.js';

/** @import { Camera } from './camera.js' */
/** @import { Theme } from '../shared/colors.js' */
/** @import { Backdrop, Selection } from '../../types.js' */

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Backdrop} backdrop
 * @param {Theme} theme
 */
export function drawForbidden(context, camera, { forbidden, zeroVelocity, reach }, theme) {
  const [[x0, y0], [x1, y1], [x2, y2]] = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
  ].map((point) => camera.place(point));
  const plane = new DOMMatrix([x1 - x0, y1 - y0, x2 - x0, y2 - y0, x0, y0]);
  /** @type {(corners: Float32Array, each: number) => void} */
  const trace = (corners, each) => {
    context.beginPath();
    for (let index = 0; 2 * index < corners.length; index++) {
      const [x, y] = [corners[2 * index], corners[2 * index + 1]];
      context[index % each === 0 ? 'moveTo' : 'lineTo'](x0 + plane.a * x + plane.c * y, y0 + plane.b * x + plane.d * y);
    }
  };
  trace(forbidden, 3);
  Object.assign(context, { fillStyle: theme.wall }).fill();
  trace(zeroVelocity, 2);
  Object.assign(context, { strokeStyle: theme.soft, lineWidth: 1, globalAlpha: 0.55 }).stroke();

  // The region goes on for ever, so it fades out instead of ending.
  context.transform(plane.a, plane.b, plane.c, plane.d, plane.e, plane.f);
  const fade = context.createRadialGradient(0, 0, 0.4 * reach, 0, 0, 0.75 * reach);
  fade.addColorStop(0, 'black');
  fade.addColorStop(1, 'transparent');
  Object.assign(context, { fillStyle: fade, globalAlpha: 1, globalCompositeOperation: 'destination-in' }).fillRect(
    -reach,
    -reach,
    2 * reach,
    2 * reach,
  );
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Backdrop} backdrop
 * @param {Theme} theme
 */
export function drawNames(context, camera, { system, forbidden }, theme) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const [strong, faint] = [theme.ink, theme.soft].map((color) => ({ color, halo: theme.paper }));
  const [x, y] = camera.place([0, 0, 0]);
  context.font = theme.font;
  label(context, system.bodies[1], [x, y - system.radius * camera.pixelsPerUnit - 10], strong);
  const places = system.points.map((pointX) => camera.place([pointX, 0, 0]));
  const along = [places[0][0] - x, places[0][1] - y];
  const length = Math.hypot(...along);

  // Seen along the x axis, both points hide behind the small body.
  if (length > 30) {
    places.forEach((place, index) => {
      disk(context, place, 3.5, { fill: theme.ink, edge: theme.paper });
      label(context, `L${index + 1}`, [place[0], place[1] - 14], strong);
    });
    const toEdge = Math.min((0.5 * width - 14) / Math.abs(along[0]), (0.5 * height - 60) / Math.abs(along[1]), 1.75);
    const tip = [x + along[0] * toEdge, y + along[1] * toEdge];
    /** @type {(back: number, aside: number) => number[]} */
    const fromTip = (back, aside) => [
      tip[0] - (along[0] * back + along[1] * aside) / length,
      tip[1] - (along[1] * back - along[0] * aside) / length,
    ];
    const arrow = [fromTip(22, 0), tip, fromTip(7, 4), tip, fromTip(7, -4)];
    stroke(context, arrow.length, (index) => arrow[index], { color: theme.soft, width: 1.5 });
    label(context, `to ${system.bodies[0]}`, [tip[0], tip[1] + 16], {
      ...faint,
      align: along[0] > 0 ? 'right' : 'left',
    });
  }

  const wall = camera.place([0, 0.175, 0]);
  if (forbidden.length > 0 && y - wall[1] > 70 && wall[1] > 70)
    label(context, 'too little energy to go here', wall, { color: theme.soft, halo: theme.wall });

  const [size, unit] = system.localLength;
  const round = roundBelow((Math.min(0.24 * width, 150) / camera.pixelsPerUnit) * size);
  const [left, bar, base] = [width < 520 ? 12 : 20, (round / size) * camera.pixelsPerUnit, height - 14];
  const corners = [
    [left, base - 4],
    [left, base],
    [left + bar, base],
    [left + bar, base - 4],
  ];
  stroke(context, 4, (index) => corners[index], { color: theme.soft, width: 1.5 });
  label(context, `${spell(round, 9)} ${unit}`, [left, base - 15], { ...faint, align: 'left' });
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Selection} selection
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
  const [from, to] = [camera.place(curve, next - 1), camera.place(curve, next)];
  disk(
    context,
    from.map((start, axis) => start + (to[axis] - start) * share),
    6,
    { fill: theme.ends[0], edge: theme.ink },
  );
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
