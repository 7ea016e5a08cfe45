// The axes of the page's small charts. The values to show and the pixels to span go in. Out come a function from a
// value to its pixel, and ticks at round numbers with their text.

import { spell } from './text.js';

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
