// Numbers and phrases as the page writes them. A value goes in and English text comes out, the same in every panel and
// whatever the browser's language.

/**
 * A number with commas and a true minus sign.
 * @param {number} value
 * @param {number} decimals At most.
 */
export const spell = (value, decimals) =>
  value.toLocaleString('en-US', { maximumFractionDigits: decimals }).replace('-', '−');

/**
 * A count and its noun: `1 crossing`, `5 crossings`.
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${spell(count, 0)} ${noun}${count > 1 ? 's' : ''}`;

/** With a capital and a full stop. @param {string} text */
export const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');

/**
 * A unit in which values up to `most` are easy to read, and how many of it make one of the given unit.
 * @param {number} most
 * @param {string} unit
 * @returns {[number, string]}
 */
export function readableUnit(most, unit) {
  if (unit === 'km' && most >= 1e7) return [1e-6, 'million km'];
  if (unit === 'days' && most >= 1000) return [1 / 365.25, 'years'];
  return [1, unit];
}
