// The link is the page's state. The keys that say what to compute are read by the engine, and the rest here.

import { STEPS } from './tour-steps.js';

/** @import { Pointer } from '../types.js' */

const MAX_CHARACTERS = 4000;
/** Changes of one kind this close together are one entry in the history. */
const GESTURE_MS = 1000;
/** Safari allows about three writes to the history a second. */
const WRITE_INTERVAL_MS = 350;

/** @param {string} text */
const word = (text) =>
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
  read: (/** @type {string} */ text) => names.find((name) => name === word(text)),
});

/** @type {Record<string, Pointer>} */
const NAMED_ROUTES = { highest: 'highest', closest: 'closest', planar: { planar: 0 }, 'planar-2': { planar: 1 } };

/** The keys that shape the picture but not the set. Each `read` gives `undefined` for a bad value. */
const VIEW_KEYS = {
  view: oneOf('scene', 'ends', 'spheres', 'routes', 'tour', 'figures', 'files', 'settings'),
  color: oneOf('z-amplitude', 'time-of-flight', 'closest-approach'),
  embed: oneOf('0', '1'),
  atlas: oneOf('0', '1'),
  figure: { allowed: "a figure's name", read: word },
  step: {
    allowed: `from 1 to ${STEPS.length}`,
    read: (/** @type {string} */ text) =>
      numbers(text, 1)?.find((step) => Number.isInteger(step) && step >= 1 && step <= STEPS.length),
  },
  select: {
    allowed: 'highest, closest, planar, planar-2, or y_z_py_pz',
    /** @type {(text: string) => Pointer | undefined} */
    read(text) {
      const near = /** @type {[number, number, number, number] | undefined} */ (numbers(text, 4));
      return Object.hasOwn(NAMED_ROUTES, word(text)) ? NAMED_ROUTES[word(text)] : near && { near };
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

/** The keys and values of a link, or of the part after its `#`. @param {string} link */
export const settingsOf = (link) => Object.fromEntries(new URLSearchParams(link.slice(link.indexOf('#') + 1)));

export class Link extends EventTarget {
  /** @type {Map<string, string>} */
  #settings = new Map();
  #gesture = { name: '', time: 0 };
  #pendingWrite = 0;

  constructor() {
    super();
    this.#readAddress();
    addEventListener('hashchange', () => {
      this.#readAddress();
      this.dispatchEvent(new Event('change'));
    });
  }

  #readAddress() {
    clearTimeout(this.#pendingWrite);
    [this.#pendingWrite, this.#gesture] = [0, { name: '', time: 0 }];
    this.#settings = new Map([...new URLSearchParams(location.hash.slice(1))].map(([key, text]) => [word(key), text]));
  }

  /** @param {string} key */
  text(key) {
    return this.#settings.get(key);
  }

  /**
   * @template {keyof typeof VIEW_KEYS} Key
   * @param {Key} key
   * @returns {ReturnType<(typeof VIEW_KEYS)[Key]['read']> | undefined}
   */
  value(key) {
    const text = this.text(key);
    return text === undefined ? undefined : /** @type {any} */ (VIEW_KEYS[key].read(text));
  }

  /** @param {string[]} keys */
  entries(keys) {
    return [...this.#settings].filter(([key]) => keys.includes(key));
  }

  /** A sentence for each bad value among this file's keys. */
  complaints() {
    const bad = Object.entries(VIEW_KEYS).filter(
      ([key, { read }]) => this.#settings.has(key) && read(this.text(key) ?? '') === undefined,
    );
    return bad.map(
      ([key, { allowed }]) =>
        `${key} ${JSON.stringify(this.text(key)?.slice(0, 40))} was ignored: it must be ${allowed}.`,
    );
  }

  /** The part for the engine. A link that is too long goes to it whole, to be refused. */
  scenarioText() {
    const whole = this.#text([...this.#settings]);
    return whole.length > MAX_CHARACTERS
      ? whole
      : this.#text([...this.#settings].filter(([key]) => !Object.hasOwn(VIEW_KEYS, key) && !ROUTE_KEYS.includes(key)));
  }

  /** @param {string[]} [without] Keys to leave out. */
  href(without = []) {
    const text = this.#text([...this.#settings].filter(([key]) => !without.includes(key)));
    return location.href.split('#')[0] + (text && `#${text}`);
  }

  /** @param {[string, string][]} settings */
  #text(settings) {
    return new URLSearchParams(settings).toString();
  }

  /**
   * @param {Record<string, string | undefined>} changes An empty value removes its key.
   * @param {string} [gesture] Names a run of changes that the back button undoes at once; `amend` joins the last.
   */
  update(changes, gesture = '') {
    const time = performance.now();
    const continues =
      gesture === 'amend' ||
      (gesture !== '' && gesture === this.#gesture.name && time - this.#gesture.time < GESTURE_MS);
    if (!continues) this.flush();
    if (gesture !== 'amend') this.#gesture = { name: gesture, time };
    for (const [key, text] of Object.entries(changes)) {
      if (text) this.#settings.set(key, text);
      else this.#settings.delete(key);
    }
    if (continues) this.#pendingWrite ||= window.setTimeout(() => this.flush(), WRITE_INTERVAL_MS);
    else if (this.href() !== location.href) history.pushState(null, '', this.href());
    this.dispatchEvent(new Event('change'));
  }

  /** @param {Record<string, string>} settings All that the link is to hold. */
  replace(settings) {
    const cleared = [...this.#settings.keys()].filter((key) => key !== 'embed').map((key) => [key, undefined]);
    this.update({ ...Object.fromEntries(cleared), ...settings });
  }

  /** Brings the address bar up to date. */
  flush() {
    if (this.#pendingWrite) history.replaceState(null, '', this.href());
    clearTimeout(this.#pendingWrite);
    this.#pendingWrite = 0;
  }
}
