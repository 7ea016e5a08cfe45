// Keeps the model in step with the link, by asking the worker for whatever has gone out of date.

import { Bridge } from '../worker/bridge.js';
import { Details } from './details.js';
import { Files } from './files.js';
import { Latest } from './latest.js';

/** @import { News, Pointer, Subject } from '../types.js' */

/** A new energy waits this long for the old one's first picture. Otherwise a steady drag would never show any. */
const GRACE_MS = 450;
/** Decimals of a selection in a link: a tenth of the shooting tolerance. */
const KEY_DECIMALS = 11;

export class Explorer {
  #link;
  #model;
  #bridge;
  #details;
  #tasks = { set: new Latest(), selection: new Latest(), hover: new Latest() };
  /** The scenario whose set has been settled, one way or the other. @type {Subject | undefined} */
  #subject;
  #graceEnds = 0;
  #graceTimer = 0;
  #attempts = 0;
  /** The `select` text that the present selection already stands for. @type {string | undefined} */
  #selected;
  /** The route last chosen, while choices are being looked up. @type {Pointer | undefined} */
  #chosen;

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   */
  constructor(link, model) {
    this.#link = link;
    this.#model = model;
    this.#bridge = new Bridge(({ threads, flags, catalog }) => {
      model.set({ runtime: { threads, isShared: Boolean(flags), catalog } });
      // A worker that takes over from an ended one does not have its set.
      if (this.#subject) queueMicrotask(() => this.retry());
    });
    this.#details = new Details(link, model, this.#bridge, (error) => this.#fail(error));
    this.files = new Files(link, model, this.#bridge, () => this.retry());
    link.addEventListener('change', () => this.#update());
    this.#update();
  }

  retry() {
    this.#attempts += 1;
    this.#update();
  }

  /** @param {Pointer} [selector] The route under the pointer, if any. */
  point(selector) {
    if (!selector) {
      this.#model.set({ hover: undefined });
      return this.#tasks.hover.run(undefined);
    }
    this.#tasks.hover.run(this.#subject && selector, async (signal) => {
      this.#model.set({
        hover: await this.#bridge.call('select', { selector, withOrbits: false }, { signal }),
      });
    });
  }

  /** @param {Pointer} selector A route of the present picture, which goes into the link once it is found. */
  choose(selector) {
    if (!this.#subject) return;
    // While one is being found, later ones wait, so that a drag shows every route that it can keep up with.
    const isBusy = this.#chosen !== undefined;
    this.#chosen = selector;
    if (!isBusy) this.#followChoices().catch((error) => this.#fail(error));
  }

  async #followChoices() {
    for (let selector, subject = this.#subject; selector !== this.#chosen && this.#chosen;) {
      selector = this.#chosen;
      const selection = await this.#bridge.call('select', { selector, withOrbits: true });
      if (!selection || subject !== this.#subject) break;
      this.#model.set({ selection });
      this.#selected = selection.key.map((value) => Number(value.toFixed(KEY_DECIMALS))).join('_');
      this.#link.update({ select: this.#selected }, 'select');
    }
    this.#chosen = undefined;
  }

  /**
   * Makes the orbit through a point of a portrait that end of the routes.
   * @param {number} side
   * @param {number[]} place s₁ and s₂.
   */
  async chooseOrbit(side, place) {
    const orbit = this.#subject && (await this.#bridge.call('orbitAt', [side, ...place]).catch(() => undefined));
    if (orbit) this.#link.update({ [side === 0 ? 'departure' : 'arrival']: orbit, select: undefined });
  }

  #update() {
    clearTimeout(this.#graceTimer);
    const wait = this.#graceEnds - performance.now();
    this.#graceTimer = wait > 0 ? window.setTimeout(() => this.#update(), wait) : 0;
    if (wait > 0) return;
    const text = this.#link.scenarioText();
    this.#tasks.set.run(
      [text, this.#attempts],
      (signal) => this.#computeSet(text, signal),
      (error) => this.#fail(error),
    );
    this.#updateDetails();
  }

  /**
   * @param {string} text
   * @param {AbortSignal} signal
   */
  async #computeSet(text, signal) {
    const model = this.#model;
    [this.#subject, this.#selected, this.#graceEnds] = [undefined, undefined, performance.now() + GRACE_MS];
    model.set({ status: model.parts.runtime ? 'computing' : 'loading', progress: undefined, hover: undefined });
    const backdrop = await this.#bridge.call('backdrop', text, { signal });
    model.set({ backdrop, status: 'computing', ...(backdrop.closedNecks.length === 0 && { error: undefined }) });
    const [{ scenario, system, hasPreview }, saved] = [backdrop, this.files.savedFor(text)];
    const subject = { scenario, system };
    const outdated = {
      error: undefined,
      selection: undefined,
      torus: undefined,
      amplitudes: undefined,
      highlight: undefined,
    };

    /** @param {News} news */
    const onNews = ({ progress, picture, preview }) => {
      if (progress) return model.set({ progress });
      model.set({ ...outdated, picture: picture ?? preview, isPreview: Boolean(preview) });
      this.#endGrace();
    };
    try {
      const picture = await this.#bridge.call('connections', { ...subject, hasPreview, saved }, { signal, onNews });
      model.set({ ...outdated, picture, isPreview: false, savedName: saved?.name });
      await this.#select(signal);
      [this.#subject, this.#graceEnds] = [subject, 0];
      if (this.#link.scenarioText() === text) model.set({ status: 'ready' });
      this.#link.flush();
    } catch (error) {
      // Below a neck's energy there are no routes, but there is still something to see.
      if (!signal.aborted && backdrop.closedNecks.length > 0) this.#subject = subject;
      throw error;
    }
    this.#update();
  }

  #endGrace() {
    this.#graceEnds = 0;
    if (this.#graceTimer) this.#update();
  }

  /** @param {AbortSignal} signal */
  async #select(signal) {
    const [text, selector] = [this.#link.text('select') ?? '', this.#link.value('select') ?? 'highest'];
    this.#model.set({ selection: await this.#bridge.call('select', { selector, withOrbits: true }, { signal }) });
    this.#selected = text;
  }

  /** @param {Error} error */
  #fail(error) {
    [this.#chosen, this.#graceEnds] = [undefined, 0];
    if (error.name === 'CrashError') this.#subject = undefined;
    this.#model.set({
      status: 'error',
      error,
      picture: undefined,
      selection: undefined,
      hover: undefined,
      torus: undefined,
      ends: [],
      figure: {},
      highlight: undefined,
      savedName: undefined,
    });
    this.#link.flush();
    this.#update();
  }

  #updateDetails() {
    const [subject, select] = [this.#subject, this.#link.text('select') ?? ''];
    this.#tasks.selection.run(
      subject && this.#model.parts.picture && select !== this.#selected && [subject, select],
      (signal) => this.#select(signal),
      (error) => error.name === 'CrashError' && this.#fail(error),
    );
    if (!subject) this.#tasks.hover.run(undefined);
    this.#details.update(subject);
  }
}
