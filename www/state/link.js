// The link, the part of the address after `#`, is the page's state: whoever opens it sees the same thing. Views change
// its keys through `update`, and the address bar changes them through the back button. Either way it sends a `change`
// event, and has `address.js` keep the history in step. `link-keys.js` says what the keys mean.

import { Address } from './address.js';
import { VIEW_KEYS, isScenarioKey, normalizeWord } from './link-keys.js';

/** The engine refuses a longer link. */
const MAX_CHARACTERS = 4000;
/** Changes of one kind this close together are one entry in the history. Chosen by eye, as a pause in a drag. */
const GESTURE_MS = 1000;
/** So much of a bad value is quoted back: enough to recognize it, in one line. */
const QUOTED_CHARACTERS = 40;

/** The keys and values of a link, or of the part after its `#`. @param {string} link */
export const settingsOf = (link) => Object.fromEntries(new URLSearchParams(link.slice(link.indexOf('#') + 1)));

/** @param {[string, string][]} settings */
const encode = (settings) => new URLSearchParams(settings).toString();

export class Link extends EventTarget {
  /** @type {Map<string, string>} */
  #settings = new Map();
  /** The last run of changes, such as a drag of the slider, and when it last moved. */
  #gesture = { name: '', time: 0 };
  #address = new Address(() => this.href());

  constructor() {
    super();
    this.#readAddress();
    addEventListener('hashchange', () => {
      this.#readAddress();
      this.dispatchEvent(new Event('change'));
    });
  }

  #readAddress() {
    this.#address.cancel();
    this.#gesture = { name: '', time: 0 };
    const typed = [...new URLSearchParams(location.hash.slice(1))];
    this.#settings = new Map(typed.map(([key, text]) => [normalizeWord(key), text]));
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

  /** The name of the run of changes that the last one belongs to, if any. */
  get gesture() {
    return this.#gesture.name;
  }

  get isEmpty() {
    return this.#settings.size === 0;
  }

  /** @param {string[]} keys */
  entries(keys) {
    return [...this.#settings].filter(([key]) => keys.includes(key));
  }

  /** A sentence for each bad value among the keys that the page reads. */
  complaints() {
    const sentences = [];
    for (const [key, { read, allowed }] of Object.entries(VIEW_KEYS)) {
      const text = this.text(key);
      if (text === undefined || read(text) !== undefined) continue;
      const quoted = JSON.stringify(text.slice(0, QUOTED_CHARACTERS));
      sentences.push(`${key} ${quoted} was ignored: it must be ${allowed}.`);
    }
    return sentences;
  }

  /** The part for the engine. A link that is too long goes to it whole, to be refused. */
  scenarioText() {
    const settings = [...this.#settings];
    const whole = encode(settings);
    if (whole.length > MAX_CHARACTERS) return whole;
    return encode(settings.filter(([key]) => isScenarioKey(key)));
  }

  /** @param {string[]} [without] Keys to leave out. */
  href(without = []) {
    const [page] = location.href.split('#');
    const text = encode([...this.#settings].filter(([key]) => !without.includes(key)));
    return text ? `${page}#${text}` : page;
  }

  /**
   * @param {Record<string, string | undefined>} changes An empty value removes its key.
   * @param {string} [gesture] Names a run of changes that the back button undoes at once; `amend` joins the last.
   */
  update(changes, gesture = '') {
    const time = performance.now();
    const isSameGesture = gesture !== '' && gesture === this.#gesture.name && time - this.#gesture.time < GESTURE_MS;
    const continues = gesture === 'amend' || isSameGesture;
    if (!continues) this.flush();
    if (gesture !== 'amend') this.#gesture = { name: gesture, time };
    for (const [key, text] of Object.entries(changes)) {
      if (text) this.#settings.set(key, text);
      else this.#settings.delete(key);
    }
    if (continues) this.#address.replace();
    else this.#address.push();
    this.dispatchEvent(new Event('change'));
  }

  /** @param {Record<string, string>} settings All that the link is to hold. */
  replace(settings) {
    const cleared = [...this.#settings.keys()].filter((key) => key !== 'embed').map((key) => [key, undefined]);
    this.update({ ...Object.fromEntries(cleared), ...settings });
  }

  /** Brings the address bar up to date, as soon as the browser allows. */
  flush() {
    this.#address.flush();
  }
}
