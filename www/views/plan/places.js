// The kinds of place that the plan's menus offer, and how a place's text in the link is taken apart for them.
// Whatever they do not know goes to the engine as it was typed, so a new kind of place works before it is listed here.

import { create } from '../shared/dom.js';

/**
 * `size` says what picks an orbit out of its family: a z amplitude that must be given, or that may be, or a Jacobi constant.
 * @typedef {{ name: string, size?: 'amplitude' | 'either' | 'jacobi' }} Family
 */

/** @type {Record<string, Family>} */
export const FAMILIES = {
  '': { name: 'any orbit' },
  'northern-halo': { name: 'northern halo', size: 'either' },
  'southern-halo': { name: 'southern halo', size: 'either' },
  'planar-lyapunov': { name: 'planar Lyapunov', size: 'jacobi' },
  'vertical-lyapunov': { name: 'vertical Lyapunov', size: 'jacobi' },
  lissajous: { name: 'Lissajous', size: 'amplitude' },
  'northern-quasi-halo': { name: 'northern quasi-halo', size: 'amplitude' },
  'southern-quasi-halo': { name: 'southern quasi-halo', size: 'amplitude' },
};

const POINTS = ['L2', 'L1'];
/** The menu's value for a place that is typed whole. */
export const TYPED = 'typed';

/** The menus' entries, in a group for each point. Each value is `POINT:FAMILY`. */
export function placeOptions() {
  const groups = POINTS.map((point) => {
    const options = Object.entries(FAMILIES).map(
      ([family, { name }]) => new Option(`${point}: ${name}`, `${point}:${family}`),
    );
    return create('optgroup', { label: `Around ${point}` }, ...options);
  });
  return [...groups, new Option('A typed state', TYPED)];
}

/**
 * The menu's value for a place, and the rest of its text.
 * @param {string} text
 * @param {string} usualPoint That of a text that names none.
 */
export function splitPlace(text, usualPoint) {
  const parts = text.split(':').map((part) => part.trim());
  const point = parts.length > 1 && POINTS.includes(parts[0].toUpperCase()) ? parts.shift() : usualPoint;
  const [family, ...rest] = parts;
  const kind = `${point?.toUpperCase()}:${family.toLowerCase()}`;
  return Object.hasOwn(FAMILIES, family.toLowerCase()) ? { kind, rest: rest.join(':') } : { kind: TYPED, rest: text };
}
