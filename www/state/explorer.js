// Keeps the model in step with the link, by asking the worker for whatever has gone out of date.
//
// If the link has two ends to join, `planner.js` comes first, since those may decide the energy.
// When the link's scenario changes (the system, the energy and so on), it first gets the backdrop, which is quick, then
// ever finer pictures of the set of routes, then the selected route. The scenario is then called settled, and
// `details.js` computes what the open panels need. Views also call it directly to point at a route or to choose one.
// While the slider moves, `live.js` draws predicted routes instead. Periodic orbits, transfers, chains and missions need no set, and wait for none.

import { Bridge } from '../worker/bridge.js';
import { Chains } from './chains.js';
import { Details } from './details.js';
import { Files } from './files.js';
import { Latest } from './latest.js';
import { Live } from './live.js';
import { Missions } from './missions.js';
import { Orbits } from './orbits.js';
import { needsSet } from './panels.js';
import { Planner } from './planner.js';

/** @import { News, Pointer, Selector, Subject } from '../types.js' */

/** A slider that is held still for this long counts as let go. Chosen by eye, as longer than the gaps in a slow drag. */
const REST_MS = 250;
/** Decimals of a selection in a link: a tenth of the shooting tolerance. */
const KEY_DECIMALS = 11;

/** The parts of the model that a new picture makes out of date. */
const OUTDATED_BY_PICTURE = {
  error: undefined,
  forecast: undefined,
  selection: undefined,
  torus: undefined,
  amplitudes: undefined,
  highlight: undefined,
};

export class Explorer {
  #link;
  #model;
  #bridge;
  #details;
  #tasks = { set: new Latest(), selection: new Latest(), hover: new Latest() };
  /** The scenario whose set has been settled, one way or the other. @type {Subject | undefined} */
  #subject;
  /** The scenario whose set has failed. Transfers need no set, so it still serves them. @type {Subject | undefined} */
  #failedSubject;
  #live;
  #isSliding = false;
  #restTimer = 0;
  #planner;
  #missions;
  /** The link's scenario when it was last settled or begun, if that was with its set. @type {string | undefined} */
  #askedFor;
  /** Counts retries, so that the same scenario is computed again after one. */
  #attempts = 0;
  /** The selector that the present selection already stands for, as JSON. @type {string | undefined} */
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
    this.#bridge = new Bridge({
      onStart: ({ threads, flags, catalog }) => {
        model.set({ runtime: { threads, isShared: Boolean(flags), catalog } });
        // A worker that takes over from an ended one does not have its set.
        if (this.#subject) queueMicrotask(() => this.retry());
      },
      onNotice: (notice) => model.set({ notice }),
      onWork: (isWorking) => model.set({ isWorking }),
    });
    this.#planner = new Planner(link, model, this.#bridge);
    this.#missions = new Missions(link, model, this.#bridge);
    this.#details = new Details(link, model, this.#bridge, (error) => this.#failIfCrashed(error));
    this.orbits = new Orbits(link, model, this.#bridge, (error) => this.#failIfCrashed(error));
    this.chains = new Chains(link, model, this.#bridge);
    this.#live = new Live(link, model, this.#bridge);
    this.files = new Files(link, model, this.#bridge, () => this.retry());
    link.addEventListener('change', () => this.#update());
    model.watch(['highlight'], () => this.#updateSelection());
    this.#update();
  }

  retry() {
    this.#attempts += 1;
    this.#update();
  }

  /**
   * Changes the link as a move of the slider does. Resolves once the scene shows that.
   * @param {Record<string, string | undefined>} changes
   */
  async slide(changes) {
    clearTimeout(this.#restTimer);
    this.#isSliding = true;
    this.#dropSet();
    this.#model.set({ status: 'computing', progress: undefined, hover: undefined });
    this.#link.update(changes, 'slider');
    // The set's own computation will meet the same error, and show it.
    await this.#live.follow().catch(() => this.letGo());
    clearTimeout(this.#restTimer);
    if (this.#isSliding) this.#restTimer = window.setTimeout(() => this.letGo(), REST_MS);
  }

  /** Ends the slider's moves, and computes the set where it stands. */
  letGo() {
    clearTimeout(this.#restTimer);
    this.#isSliding = false;
    this.#live.stop();
    this.#update();
  }

  /** @param {Pointer} [selector] The route under the pointer, if any. */
  point(selector) {
    if (!selector) {
      this.#model.set({ hover: undefined });
      this.#tasks.hover.stop();
    } else if (!this.#subject) {
      this.#tasks.hover.stop();
    } else {
      this.#tasks.hover.run(selector, async (signal) => {
        const hover = await this.#bridge.call('select', { selector, withOrbits: false }, { signal });
        this.#model.set({ hover });
      });
    }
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
    const subject = this.#subject;
    /** @type {Pointer | undefined} */
    let selector;
    while (this.#chosen && this.#chosen !== selector) {
      selector = this.#chosen;
      const selection = await this.#bridge.call('select', { selector, withOrbits: true });
      if (!selection || subject !== this.#subject) break;
      this.#model.set({ selection });
      const near = selection.key.map((value) => Number(value.toFixed(KEY_DECIMALS)));
      this.#selected = JSON.stringify({ near });
      this.#link.update({ select: near.join('_') }, 'select');
    }
    this.#chosen = undefined;
  }

  /**
   * Makes the orbit through a point of a portrait that end of the routes.
   * @param {number} side 0 for the departure, 1 for the arrival.
   * @param {number[]} place s₁ and s₂.
   */
  async chooseOrbit(side, [s1, s2]) {
    if (!this.#subject) return;
    const orbit = await this.#bridge.call('orbitAt', { side, s1, s2 }).catch(() => undefined);
    const key = side === 0 ? 'departure' : 'arrival';
    if (orbit) this.#link.update({ [key]: orbit, select: undefined, view: 'routes', transfer: undefined });
  }

  #update() {
    if (this.#isSliding) return this.#updateDetails();
    const text = this.#link.scenarioText();
    if (this.#planner.isReady(this.#attempts, () => this.#update())) {
      const withSet = needsSet(this.#link, this.#model.parts);
      this.#askedFor = withSet ? text : undefined;
      this.#tasks.set.run(
        [text, this.#attempts, withSet],
        (signal) => this.#computeSet(text, withSet, signal),
        (error) => this.#fail(error),
      );
    } else if (text !== this.#askedFor) {
      this.#dropSet();
    }
    this.#updateDetails();
  }

  #dropSet() {
    this.#subject = this.#failedSubject = undefined;
    this.#tasks.set.stop();
  }

  /**
   * @param {string} text
   * @param {boolean} withSet If not, the scenario is settled as soon as it has been read.
   * @param {AbortSignal} signal
   */
  async #computeSet(text, withSet, signal) {
    const model = this.#model;
    // A notice stays until it has been shown beside an answer.
    if (model.parts.status === 'ready') model.set({ notice: undefined });
    this.#subject = this.#failedSubject = undefined;
    this.#selected = undefined;

    model.set({ status: model.parts.runtime ? 'computing' : 'loading', progress: undefined, hover: undefined });
    const backdrop = await this.#bridge.call('backdrop', text, { signal }).catch((error) => {
      // A link that cannot be read has no system and no energy, and the last ones are not its own.
      if (!signal.aborted) model.set({ backdrop: undefined });
      throw error;
    });
    const hasClosedNeck = backdrop.closedNecks.length > 0;
    // The message about a closed neck stays while the slider moves below it, so that it does not flicker.
    model.set({ backdrop, status: 'computing', error: hasClosedNeck ? model.parts.error : undefined });
    const { scenario, system, usesSeries, hasPreview } = backdrop;
    const subject = { scenario, system, usesSeries };
    if (!withSet) {
      this.#subject = subject;
      model.set({ ...OUTDATED_BY_PICTURE, picture: undefined, forecastRoute: undefined, ends: [], status: 'ready' });
      return this.#update();
    }
    const saved = this.files.savedFor(text);

    /** @param {News} news */
    const onNews = ({ progress, picture, preview }) => {
      if (progress) return model.set({ progress });
      // An unfinished set has fewer curves than a forecast, so showing it would be a jump.
      const { forecast } = model.parts;
      if (forecast?.energy === backdrop.energy && forecast.curves.length > 0) return;
      model.set({ ...OUTDATED_BY_PICTURE, picture: picture ?? preview, isPreview: Boolean(preview) });
    };
    try {
      const picture = await this.#bridge.call('connections', { ...subject, hasPreview, saved }, { signal, onNews });
      model.set({ ...OUTDATED_BY_PICTURE, picture, isPreview: false, savedName: saved?.name });
      await this.#select(signal);
      this.#subject = subject;
      if (this.#link.scenarioText() === text) model.set({ status: 'ready' });
      this.#link.flush();
    } catch (error) {
      // Below a neck's energy there are no routes, but there is still something to see.
      if (!signal.aborted && hasClosedNeck) this.#subject = subject;
      if (!signal.aborted) this.#failedSubject = subject;
      throw error;
    }
    this.#update();
  }

  /** @returns {Selector} The route that the link selects, or else the first between its two ends. */
  #wantedRoute() {
    const first = this.#model.parts.highlight?.rows[0];
    // A route with more crossings is on another set.
    return this.#link.value('select') ?? (first && !first.crossings ? { near: first.key } : 'highest');
  }

  /** @param {AbortSignal} signal */
  async #select(signal) {
    const selector = this.#wantedRoute();
    this.#selected = undefined;
    // Its orbits take longer to find than the set did, so it is first shown without them.
    for (const withOrbits of [false, true]) {
      const selection = await this.#bridge.call('select', { selector, withOrbits }, { signal });
      this.#model.set({ selection, forecastRoute: undefined });
    }
    this.#selected = JSON.stringify(selector);
  }

  /** @param {Error} error */
  #fail(error) {
    this.#chosen = undefined;

    if (error.name === 'CrashError') this.#subject = this.#failedSubject = undefined;
    this.#model.set({
      status: 'error',
      error,
      picture: undefined,
      forecast: undefined,
      forecastRoute: undefined,
      selection: undefined,
      hover: undefined,
      torus: undefined,
      ends: [],
      figure: {},
      highlight: undefined,
      savedName: undefined,
    });
    this.#update();
  }

  /** Any other error of a detail leaves the set standing. @param {Error} error */
  #failIfCrashed(error) {
    if (error.name === 'CrashError') this.#fail(error);
  }

  #updateSelection() {
    const subject = this.#subject;
    const selector = JSON.stringify(this.#wantedRoute());
    if (!subject || !this.#model.parts.picture || selector === this.#selected) return this.#tasks.selection.stop();
    this.#tasks.selection.run(
      [subject, selector],
      (signal) => this.#select(signal),
      (error) => this.#failIfCrashed(error),
    );
  }

  #updateDetails() {
    this.#updateSelection();
    if (!this.#subject) this.#tasks.hover.stop();
    this.#missions.update();
    this.orbits.update(this.#subject?.scenario);
    this.chains.update(this.#subject?.scenario);
    this.#details.update(this.#subject ?? (this.#model.parts.plan?.burn.ends && this.#failedSubject));
  }
}
