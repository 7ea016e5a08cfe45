// The kinds of place that the plan's menus offer, and how a place's text in the link is taken apart for them.
// Whatever they do not know goes to the engine as it was typed, so a new kind of place works before it is listed here.

import { create } from '../shared/dom.js';

/** @import { Backdrop } from '../../types.js' */

/**
 * `size` says what picks an orbit out of its family: a z amplitude that must be given, or that may be, or a Jacobi constant. A family
 * that no set of routes holds begins with a usual `height` in local units, chosen by eye. Some belong to `only` one point.
 * @typedef {{ name: string, size?: 'amplitude' | 'either' | 'jacobi', height?: number, only?: string, isTorus?: boolean }} Family
 */

/** @type {Record<string, Family>} */
const FAMILIES = {
  '': { name: 'any orbit' },
  'northern-halo': { name: 'northern halo', size: 'either' },
  'southern-halo': { name: 'southern halo', size: 'either' },
  'planar-lyapunov': { name: 'planar Lyapunov', size: 'jacobi' },
  'vertical-lyapunov': { name: 'vertical Lyapunov', size: 'either' },
  axial: { name: 'axial', size: 'amplitude', height: 0.15 },
  'northern-butterfly': { name: 'northern butterfly', size: 'amplitude', height: 0.165, only: 'L2' },
  'southern-butterfly': { name: 'southern butterfly', size: 'amplitude', height: 0.165, only: 'L2' },
  lissajous: { name: 'Lissajous', size: 'amplitude', isTorus: true },
  'northern-quasi-halo': { name: 'northern quasi-halo', size: 'amplitude', isTorus: true },
  'southern-quasi-halo': { name: 'southern quasi-halo', size: 'amplitude', isTorus: true },
};

/** The places that belong to no point. A size of theirs is the closest approach. @type {Record<string, Family>} */
const OF_SMALL_BODY = {
  gateway: { name: 'Gateway’s orbit' },
  dro: { name: 'Distant retrograde', size: 'amplitude', height: 0.18 },
  dpo: { name: 'Distant prograde', size: 'amplitude', height: 0.07 },
};

const POINTS = ['L2', 'L1'];

/** The menus' values for a parking orbit around the large body and around the small one, and for the Earth's entry. */
const PARKING = [':large', ':small'];
const ENTRY = ':entry';
/** A usual parking orbit is so many km above the Earth or the Moon, and this share of any other body's radius. Chosen by eye. @type {Record<string, number>} */
const ALTITUDES = { earth: 185, moon: 100 };
const ALTITUDE_SHARE = 0.06;

/** What a place's text calls the large body and the small one. @param {Backdrop} [backdrop] */
const bodyKeys = (backdrop) =>
  (backdrop?.system.bodies ?? ['Earth', 'Moon']).map((name) => name.split(' ')[0].toLowerCase());

/**
 * The altitude that a menu's value begins with, or else an empty text.
 * @param {string} value
 * @param {Backdrop} [backdrop]
 */
export function usualAltitude(value, backdrop) {
  const body = PARKING.indexOf(value);
  if (body < 0) return '';
  const { largeBody, radius = 0, localLength = [1] } = backdrop?.system ?? {};
  const height = ALTITUDE_SHARE * ([largeBody?.radius, radius][body] ?? 0) * localLength[0];
  return String(ALTITUDES[bodyKeys(backdrop)[body]] ?? Number(height.toPrecision(1)));
}

/**
 * What the field beside a menu's value is for, or an empty text if that takes no size.
 * @param {string} value
 * @param {Backdrop} [backdrop]
 */
export function sizeHint(value, backdrop) {
  const unit = backdrop?.system.units.length[1];
  if (value === TYPED) return 'x, y, z, vx, vy, vz';
  if (PARKING.includes(value)) return unit ? `${unit} up` : 'altitude';
  const size = familyOf(value)?.size;
  if (!size || size === 'jacobi') return size ? 'C=…' : '';
  return value.startsWith(':') ? 'closest' : unit ? `z in ${unit}` : 'z amplitude';
}

/**
 * A place's text, from a menu's value and the field beside it.
 * @param {string} value
 * @param {string} size
 * @param {Backdrop} [backdrop]
 */
export function placeText(value, size, backdrop) {
  if (value === TYPED) return size;
  if (value === ENTRY) return 'earth:entry';
  const name = PARKING.includes(value) ? [bodyKeys(backdrop)[PARKING.indexOf(value)]] : value.split(':');
  return [...name, size].filter(Boolean).join(':');
}

/** @param {string} point */
const familiesOf = (point) => Object.entries(FAMILIES).filter(([, { only }]) => !only || only === point);

/** Each family of periodic orbits, by its text as a place. */
export const PERIODIC_FAMILIES = [
  ...POINTS.flatMap((point) =>
    familiesOf(point)
      .filter(([, { size, isTorus }]) => size && !isTorus)
      .map(([family, { name }]) => ({ key: `${point}:${family}`, name: `${point} ${name}` })),
  ),
  ...['dro', 'dpo'].map((key) => ({ key, name: OF_SMALL_BODY[key].name })),
];

/** What the menus know of a value of theirs. @param {string} value */
export function familyOf(value) {
  const [point, family] = value.split(':');
  return /** @type {Family | undefined} */ (point ? FAMILIES[family] : OF_SMALL_BODY[family]);
}

/** The menu's value for a place that is typed whole. */
export const TYPED = 'typed';

/**
 * The menus' entries, in a group for each point. Each value is `POINT:FAMILY`, where the point may be empty.
 * @param {Backdrop | undefined} backdrop
 * @param {boolean} isLast Whether the flight ends there.
 */
export function placeOptions(backdrop, isLast) {
  const groups = POINTS.map((point) => {
    const options = familiesOf(point).map(
      ([family, { name }]) => new Option(`${point}: ${name}`, `${point}:${family}`),
    );
    return create('optgroup', { label: `Around ${point}` }, ...options);
  });
  const others = Object.entries(OF_SMALL_BODY).map(([key, { name }]) => new Option(name, `:${key}`));
  const names = backdrop?.system.bodies ?? ['Earth', 'Moon'];
  const parked = PARKING.map((value, body) => new Option(`${names[body]}: parking orbit`, value));
  if (backdrop && !backdrop.system.largeBody) parked.shift();
  if (isLast && names.includes('Earth')) parked.push(new Option('Earth: entry', ENTRY));
  return [
    create('optgroup', { label: 'At a body' }, ...parked),
    ...groups,
    create('optgroup', { label: 'Close by' }, ...others),
    new Option('A typed state', TYPED),
  ];
}

/**
 * The menu's value for a place, and the rest of its text.
 * @param {string} text
 * @param {string} usualPoint That of a text that names none.
 * @param {Backdrop} [backdrop]
 */
export function splitPlace(text, usualPoint, backdrop) {
  const parts = text.split(':').map((part) => part.trim());
  const first = parts[0].toLowerCase();
  if (parts.join(':').toLowerCase() === 'earth:entry') return { kind: ENTRY, rest: '' };
  const body = PARKING.find((value, index) => value === `:${first}` || bodyKeys(backdrop)[index] === first);
  if (body) return { kind: body, rest: parts.slice(1).join(':') };
  if (Object.hasOwn(OF_SMALL_BODY, first)) return { kind: `:${first}`, rest: parts.slice(1).join(':') };
  const point = parts.length > 1 && POINTS.includes(parts[0].toUpperCase()) ? parts.shift() : usualPoint;
  const [family, ...rest] = parts;
  const kind = `${point?.toUpperCase()}:${family.toLowerCase()}`;
  const isOffered = familiesOf(point?.toUpperCase() ?? '').some(([key]) => key === family.toLowerCase());
  return isOffered ? { kind, rest: rest.join(':') } : { kind: TYPED, rest: text };
}

/**
 * Sets a menu to a value. What it lacks is shown as it was typed.
 * @param {HTMLSelectElement} menu
 * @param {string} value
 */
export function selectPlace(menu, value) {
  menu.value = value;
  if (!menu.value) menu.value = TYPED;
}
