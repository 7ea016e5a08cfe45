// The keys of a link that the page reads itself, and what each may hold. Text goes in as people type it, and a value
// comes out, or `undefined` for a bad one. All other keys are left to the engine, and its table says which command takes each.

import { KEYS, WHOLE_FLIGHTS } from '../../pkg/keys.js';
import { STEPS } from './tour-steps.js';

/** @import { Selector } from '../types.js' */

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

/** One of the names that a key has in the engine's table. @param {string} key */
const choiceOf = (key) => oneOf(...(KEYS.find(({ name }) => name === key)?.choices ?? []));

/** @type {(least: number, most: number) => { allowed: string, read: (text: string) => number | undefined }} */
const between = (least, most) => ({
  allowed: `from ${least} to ${most}`,
  read: (text) => numbers(text, 1)?.find((value) => value >= least && value <= most),
});

/** @type {Record<string, Selector>} */
const NAMED_ROUTES = { highest: 'highest', closest: 'closest', planar: { planar: 0 }, 'planar-2': { planar: 1 } };

/** The keys that shape the picture but not the set. Each `read` gives `undefined` for a bad value. */
export const VIEW_KEYS = {
  view: oneOf(
    'scene',
    'ends',
    'spheres',
    'orbit',
    'throw',
    'around',
    ...WHOLE_FLIGHTS,
    'routes',
    'transfer',
    'sky',
    'tour',
    'figures',
    'files',
    'settings',
  ),
  color: choiceOf('color'),
  model: choiceOf('model'),
  transfer: {
    allowed: 'a row from 1',
    read: (/** @type {string} */ text) => numbers(text, 1)?.find((row) => Number.isInteger(row) && row >= 1),
  },
  embed: oneOf('0', '1'),
  atlas: oneOf('0', '1'),
  present: oneOf('0', '1'),
  stars: between(0, 1),
  nudge: between(-1000, 1000),
  paused: between(-100, 100),
  throw: { allowed: 'x_y_degrees', read: (/** @type {string} */ text) => numbers(text, 3) },
  figure: { allowed: "a figure's name", read: normalizeWord },
  step: {
    allowed: `from 1 to ${STEPS.length}`,
    read: (/** @type {string} */ text) =>
      numbers(text, 1)?.find((step) => Number.isInteger(step) && step >= 1 && step <= STEPS.length),
  },
  select: {
    allowed: 'highest, closest, planar, planar-2, or y_z_py_pz',
    /** @type {(text: string) => Selector | undefined} */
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

/** Whether a command's flight can be carried into the real sky. @param {string} command */
export const hasRealSky = (command) =>
  KEYS.some(({ name, commands }) => name === 'model' && commands.includes(command));

/**
 * The keys that say what a command is to find. The longest flight is the scenario's, and limits a search too.
 * @param {string} command
 */
export function keysOf(command) {
  // Where there is a real sky, the keys of the group `flight` are its panel's.
  const groups = WHOLE_FLIGHTS.includes(command) && !hasRealSky(command) ? ['search', 'flight'] : ['search'];
  // A mission stays for its turns in either model.
  const others = command === 'mission' ? ['longest-flight', 'turns'] : ['longest-flight'];
  const own = KEYS.filter(({ name, group }) => groups.includes(group) || others.includes(name));
  return own.filter(({ commands }) => commands.includes(command)).map(({ name }) => name);
}

/** The keys that say when and how a flight is flown in the real sky. */
export const SKY_KEYS = KEYS.filter(
  ({ name, group, commands }) =>
    ['flight', 'date'].includes(group) && commands.includes('trajectory') && !Object.hasOwn(VIEW_KEYS, name),
).map(({ name }) => name);

/**
 * Whether a key says which set to compute. One that nobody knows counts too, so that the engine can name it.
 * @param {string} key
 */
export const isScenarioKey = (key) =>
  !Object.hasOwn(VIEW_KEYS, key) &&
  !KEYS.some(({ name, group }) => name === key && ['search', 'flight', 'date'].includes(group));

/** @param {string[]} keys */
const removing = (...keys) => Object.fromEntries(keys.map((key) => [key, undefined]));

/** Changes to a link that remove the keys which mean nothing between other points. */
export const CLEAR_DIRECTION = removing(
  'via',
  'resonance',
  'piece',
  'crossings',
  'select',
  'torus',
  'orbit',
  'departure',
  'arrival',
  'transfer',
);

/** Changes that remove the keys which mean nothing on another way between the points. */
export const CLEAR_WAY = { ...CLEAR_DIRECTION, ...removing('from', 'to') };

/** Changes that take a flight out of the real sky. */
export const CLEAR_DATE = removing('model', ...SKY_KEYS);

/** Changes that remove the keys which mean nothing in another system. */
export const CLEAR_SYSTEM = {
  ...CLEAR_DIRECTION,
  ...removing('system', 'mass-ratio', 'length-km', 'time-s', 'radius-km', 'energy', 'jacobi', 'paused', 'place'),
  ...CLEAR_DATE,
  ...removing(...keysOf('routes'), ...keysOf('transfer'), ...WHOLE_FLIGHTS.flatMap(keysOf)),
};
