// The axes of the page's small charts. The values to show and the pixels to span go in. Out come a function from a
// value to its pixel, and ticks at round numbers with their text.

import { label, polyline } from './pen.js';
import { readableUnit, spell } from './text.js';

/** The room above, below and right of a plot, in the size of its letters. Chosen by eye. */
const ROOM = { top: 1.7, bottom: 2.8, right: 0.8 };
/** How near the pointer must be to a dot, in pixels. Chosen by eye. */
const PICKING_DISTANCE = 14;

/**
 * What a chart of the tour is given. The share is how far the player has come.
 * @typedef {object} Diagram
 * @property {CanvasRenderingContext2D} context
 * @property {import('./colors.js').Theme} theme
 * @property {import('../../types.js').Sketch} sketch
 * @property {import('../../types.js').Backdrop} backdrop
 * @property {number} share
 */

/**
 * The largest of 1, 2 and 5 times a power of ten that is no more than a value.
 * @param {number} most
 */
export function roundBelow(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return ([5, 2, 1].find((factor) => factor * power <= most) ?? 1) * power;
}

/**
 * An axis that holds some values with a little room to spare, between two pixels.
 * @param {ArrayLike<number>} values
 * @param {number[]} pixels Of its low end and its high one.
 * @param {number} ticks About how many to have.
 */
export function axisFor(values, [from, to], ticks) {
  const finite = Array.from(values).filter(Number.isFinite);
  const least = Math.min(...finite);
  const most = Math.max(...finite);
  // Values that are all alike, or all zero, still get an axis of some length.
  const room = 0.05 * (most - least) || 0.01 * Math.abs(most) || 1;
  const low = least - room;
  const high = most + room;
  // Rounding down shortens a step by up to 2.5 times, and 1.7 is about the middle of that.
  const step = roundBelow((1.7 * (high - low)) / ticks);
  const first = Math.ceil(low / step);
  /** @param {number} value */
  const place = (value) => from + ((to - from) * (value - low)) / (high - low);
  // Adding zero turns a negative zero into a plain one.
  const marks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step + 0);
  /** @param {number} value */
  const text = (value) => (step >= 1e5 ? `${spell(value / 1e6, 1)} M` : spell(value, 9));
  return { place, ticks: marks.map((value) => ({ pixel: place(value), text: text(value) })) };
}

/** @typedef {{ values: ArrayLike<number>, title: string, color: string }} Axis */

/**
 * Draws the grid and the titles of a chart of dots, and keeps further drawing inside it.
 * @param {CanvasRenderingContext2D} context
 * @param {import('./colors.js').Theme} theme
 * @param {Axis} x
 * @param {Axis} y
 * @returns {(x: number, y: number) => number[]} The pixels of a dot.
 */
export function drawAxes(context, theme, x, y) {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const faint = { color: theme.soft, halo: theme.raised };
  const { em } = theme;
  const top = ROOM.top * em;
  const bottom = height - ROOM.bottom * em;
  const right = width - ROOM.right * em;
  const up = axisFor(y.values, [bottom, top], Math.min(4, (bottom - top) / (2.6 * em)));
  const left = 10 + Math.max(...up.ticks.map(({ text }) => context.measureText(text).width));
  const across = axisFor(x.values, [left, right], Math.max(2, (width - left) / Math.max(2.2 * left, 6 * em)));
  for (const { pixel, text } of up.ticks) {
    polyline(
      context,
      [
        [left, pixel],
        [right, pixel],
      ],
      { color: theme.wall },
    );
    label(context, text, [left - 6, pixel], { ...faint, align: 'right' });
  }
  for (const { pixel, text } of across.ticks) {
    polyline(
      context,
      [
        [pixel, bottom],
        [pixel, top],
      ],
      { color: theme.wall },
    );
    label(context, text, [pixel, bottom + 0.85 * em], faint);
  }
  label(context, `${y.title} ↑`, [0, 0.6 * em], { ...faint, color: y.color, align: 'left' });
  label(context, `${x.title} →`, [width, height - 0.6 * em], { ...faint, color: x.color, align: 'right' });
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  return (a, b) => [across.place(a), up.place(b)];
}

/**
 * The index of the dot under the pointer, if there is one.
 * @param {number[][]} places
 * @param {MouseEvent} event
 */
export function dotAt(places, { offsetX, offsetY }) {
  const distances = places
    .map(([x, y]) => Math.hypot(x - offsetX, y - offsetY))
    .map((distance) => (Number.isNaN(distance) ? Infinity : distance));
  const least = Math.min(...distances);
  return least < PICKING_DISTANCE ? distances.indexOf(least) : undefined;
}

/**
 * Draws the axes of a chart whose x is a flight's time, in a unit that reads well.
 * @param {CanvasRenderingContext2D} context
 * @param {import('./colors.js').Theme} theme
 * @param {{ times: Float32Array, unit: [number, string] }} flight Its nondimensional times, and their unit's size and name.
 * @param {Axis} y
 * @returns {(time: number, y: number) => number[]} The pixels of a value at a nondimensional time.
 */
export function drawAgainstTime(context, theme, { times, unit: [size, usualName] }, y) {
  const span = [times[0], times[times.length - 1]];
  const [factor, name] = readableUnit((span[1] - span[0]) * size, usualName);
  const values = span.map((time) => time * factor * size);
  const pixelOf = drawAxes(context, theme, { title: name ? `Time, ${name}` : 'Time', values, color: theme.soft }, y);
  return (time, value) => pixelOf(time * factor * size, value);
}
