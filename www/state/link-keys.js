// The keys of a link that the page reads itself, and what each may hold. Text goes in as people type it, and a value
// comes out, or `undefined` for a bad one. Any key that is not listed here belongs to the scenario, which says what to
// compute, and is left to the engine.

import { STEPS } from './tour-steps.js';

/** @import { Pointer } from '../types.js' */

/**
 * Text in lower case with hyphens, so that `Keep Out` is `keep-out`.
 * @param {string} text
 */
export const normalizeWord = (text) =>
  text
    .trim()
    .toLowerCase()
    .replace(/[\s_–—-]+/g, '-');

/**
 * Numbers separated by underscores, each with any dash for a minus and a point or a comma.
 * @param {string} text
 * @param {number} count
 */
function numbers(text, count) {
  const parts = text.replace(/\s/g, '').replace(/[−–—]/g, '-').replaceAll(',', '.').split('_');
  const values = parts.map((part) => (part === '' ? NaN : Number(part)));
  return values.length === count && values.every(Number.isFinite) ? values : undefined;
}

/**
 * @template {string} Name
 * @param {Name[]} names
 */
const oneOf = (...names) => ({
  allowed: `one of ${names.join(', ')}`,
  read: (/** @type {string} */ text) => names.find((name) => name === normalizeWord(text)),
});

/** @type {(least: number, most: number) => { allowed: string, read: (text: string) => number | undefined }} */
const between = (least, most) => ({
  allowed: `from ${least} to ${most}`,
  read: (text) => numbers(text, 1)?.find((value) => value >= least && value <= most),
});

/** @type {Record<string, Pointer>} */
const NAMED_ROUTES = { highest: 'highest', closest: 'closest', planar: { planar: 0 }, 'planar-2': { planar: 1 } };

/** The keys that shape the picture but not the set. Each `read` gives `undefined` for a bad value. */
export const VIEW_KEYS = {
  view: oneOf(
    'scene',
    'ends',
    'spheres',
    'throw',
    'around',
    'journey',
    'routes',
    'transfer',
    'sky',
    'tour',
    'figures',
    'files',
    'settings',
  ),
  color: oneOf('z-amplitude', 'time-of-flight', 'closest-approach'),
  model: oneOf('circular', 'ephemeris'),
  transfer: {
    allowed: 'a row from 1',
    read: (/** @type {string} */ text) => numbers(text, 1)?.find((row) => Number.isInteger(row) && row >= 1),
  },
  embed: oneOf('0', '1'),
  atlas: oneOf('0', '1'),
  present: oneOf('0', '1'),
  stars: between(0, 1),
  nudge: between(-1000, 1000),
  throw: { allowed: 'x_y_degrees', read: (/** @type {string} */ text) => numbers(text, 3) },
  figure: { allowed: "a figure's name", read: normalizeWord },
  step: {
    allowed: `from 1 to ${STEPS.length}`,
    read: (/** @type {string} */ text) =>
      numbers(text, 1)?.find((step) => Number.isInteger(step) && step >= 1 && step <= STEPS.length),
  },
  select: {
    allowed: 'highest, closest, planar, planar-2, or y_z_py_pz',
    /** @type {(text: string) => Pointer | undefined} */
    read(text) {
      const name = normalizeWord(text);
      if (Object.hasOwn(NAMED_ROUTES, name)) return NAMED_ROUTES[name];
      const near = /** @type {[number, number, number, number] | undefined} */ (numbers(text, 4));
      return near ? { near } : undefined;
    },
  },
  camera: {
    allowed: 'xy, xz, yz, or azimuth_tilt_zoom',
    read: (/** @type {string} */ text) => numbers(text, 3) ?? oneOf('xy', 'xz', 'yz').read(text),
  },
  turn: { allowed: 'azimuth_tilt', read: (/** @type {string} */ text) => numbers(text, 2) },
  torus: { allowed: 'side_s1_s2', read: (/** @type {string} */ text) => numbers(text, 3) },
  orbit: { allowed: 'x_y_z_vx_vy_vz_period', read: (/** @type {string} */ text) => numbers(text, 7) },
};

/** The keys that choose routes within the set. The engine reads their values. */
export const ROUTE_KEYS = ['departure', 'arrival', 'least-altitude', 'longest-flight'];

/** The keys that say when a route is flown in the real sky. The engine reads their values too. */
export const SKY_KEYS = ['epoch', 'time-system', 'turns'];

/** The keys that choose a journey. */
export const JOURNEY_KEYS = ['exterior', 'interior', 'turns'];

/**
 * Whether an end is named as a transfer's is, with its point or by a state, and not as a free route's.
 * @param {string} text
 */
export const isTransferOrbit = (text) => /^\s*l\d\s*:|\d_/i.test(text);

/**
 * Whether a key says which set to compute. The longest flight bounds a set as well as its routes.
 * @param {string} key
 */
export const isScenarioKey = (key) =>
  key === 'longest-flight' ||
  !(Object.hasOwn(VIEW_KEYS, key) || [...ROUTE_KEYS, ...SKY_KEYS, ...JOURNEY_KEYS].includes(key));

/** @param {string[]} keys */
const removing = (...keys) => Object.fromEntries(keys.map((key) => [key, undefined]));

/** Changes to a link that remove the keys which mean nothing between other points. */
export const CLEAR_DIRECTION = removing(
  'via',
  'resonance',
  'crossings',
  'select',
  'torus',
  'orbit',
  'departure',
  'arrival',
  'transfer',
);

/** The same for another way between them. */
export const CLEAR_WAY = { ...CLEAR_DIRECTION, ...removing('from', 'to') };

/** The same for those which mean nothing in another system. */
export const CLEAR_SYSTEM = {
  ...CLEAR_DIRECTION,
  ...removing('system', 'mass-ratio', 'length-km', 'time-s', 'radius-km', 'energy', 'jacobi', 'model'),
  ...removing(...JOURNEY_KEYS),
};
