// Keeps the model in step with the link, by asking the worker for whatever has gone out of date.

import { Bridge } from '../worker/bridge.js';
import { shownFor } from './tour-steps.js';

/** @import { News, Selector, Subject } from '../types.js' */

/** A new energy waits this long for the old one's first picture. Otherwise a steady drag would never show any. */
const GRACE_MS = 450;
/** Decimals of a selection in a link: a tenth of the shooting tolerance. */
const KEY_DECIMALS = 11;

/** One kind of work, of which only the newest request matters. */
class Latest {
  #key = '';
  #controller = new AbortController();

  /**
   * Starts the work, unless it was last started for the same inputs. Without inputs it only stops.
   * @param {unknown} inputs
   * @param {(signal: AbortSignal) => Promise<unknown>} [work]
   * @param {(error: Error) => void} [onError]
   */
  run(inputs, work, onError) {
    const key = JSON.stringify(inputs) ?? '';
    if (key === this.#key) return;
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    this.#key = key;
    if (key) work?.(signal).catch((error) => signal.aborted || onError?.(error));
  }
}

export class Explorer {
  #link;
  #model;
  #bridge;
  #tasks = {
    set: new Latest(),
    selection: new Latest(),
    hover: new Latest(),
    ends: new Latest(),
    torus: new Latest(),
    figure: new Latest(),
    newton: new Latest(),
    landmarks: new Latest(),
  };
  /** The scenario whose set has been settled, one way or the other. @type {Subject | undefined} */
  #subject;
  #graceEnds = 0;
  #graceTimer = 0;
  #attempts = 0;
  /** The `select` text that the present selection already stands for. @type {string | undefined} */
  #selected;
  /** The route last chosen, while choices are being looked up. @type {Selector | undefined} */
  #chosen;
  /** The system and direction whose landmarks the model holds. */
  #landmarksOf = '';

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   */
  constructor(link, model) {
    this.#link = link;
    this.#model = model;
    this.#bridge = new Bridge(({ threads, flags, catalog }) =>
      model.set({ runtime: { threads, isShared: Boolean(flags), catalog } }),
    );
    link.addEventListener('change', () => this.#update());
    this.#update();
  }

  retry() {
    this.#attempts += 1;
    this.#update();
  }

  /** @param {Selector} [selector] The route under the pointer, if any. */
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

  /** @param {Selector} selector A route of the present picture, which goes into the link once it is found. */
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

  resultFile() {
    return this.#bridge.call('resultFile', undefined);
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
    const subject = { scenario: backdrop.scenario, system: backdrop.system };

    /** @param {News} news */
    const onNews = ({ progress, picture, preview }) => {
      if (progress) return model.set({ progress });
      model.set({
        picture: picture ?? preview,
        isPreview: Boolean(preview),
        error: undefined,
        selection: undefined,
        torus: undefined,
      });
      this.#endGrace();
    };
    try {
      const picture = await this.#bridge.call('connections', subject, { signal, onNews });
      model.set({ picture, isPreview: false, error: undefined });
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
    });
    this.#link.flush();
    this.#update();
  }

  /** Everything that waits for the set. With no subject, it all stops. */
  #updateDetails() {
    const [link, model, bridge, tasks, subject] = [this.#link, this.#model, this.#bridge, this.#tasks, this.#subject];
    const [shown, torus, color] = [shownFor(link), link.value('torus'), link.value('color') ?? 'z-amplitude'];
    /** @param {Error} error */
    const failIfCrashed = (error) => error.name === 'CrashError' && this.#fail(error);
    const hasSet = subject && model.parts.picture;

    const select = link.text('select') ?? '';
    tasks.selection.run(
      hasSet && select !== this.#selected ? [subject, select] : undefined,
      (signal) => this.#select(signal),
      failIfCrashed,
    );
    if (!subject)
      return [tasks.hover, tasks.ends, tasks.torus, tasks.figure, tasks.newton, tasks.landmarks].forEach((task) =>
        task.run(undefined),
      );

    /** @param {News} news */
    const onEnd = ({ end }) =>
      end && model.set({ ends: [0, 1].map((side) => (side === end.side ? end : model.parts.ends[side])) });
    tasks.ends.run(
      shown.ends || torus ? subject : undefined,
      (signal) => bridge.call('ends', subject, { signal, onNews: onEnd }),
      failIfCrashed,
    );

    if (!torus) model.set({ torus: undefined });
    tasks.torus.run(torus && [subject, torus], async (signal) => {
      const found = await bridge.call('torus', torus ?? [], { signal });
      model.set({ torus: found && torus && { ...found, side: torus[0] } });
    });

    tasks.newton.run(shown.newton && hasSet ? subject : undefined, async (signal) => {
      model.set({ newton: await bridge.call('newtonHistory', undefined, { signal }) });
    });

    const order = shown.figure ? { ...subject, name: shown.figure, color } : undefined;
    tasks.figure.run(
      order,
      (signal) => this.#drawFigure(/** @type {NonNullable<typeof order>} */ (order), signal),
      (error) => {
        model.set({ figure: { message: error.message } });
        failIfCrashed(error);
      },
    );

    this.#updateLandmarks(subject, Boolean(order && model.parts.figure.isBusy));
  }

  /**
   * @param {Subject & { name: string, color: string }} order
   * @param {AbortSignal} signal
   */
  async #drawFigure(order, signal) {
    const model = this.#model;
    /** @param {News} news */
    const onNews = ({ progress }) =>
      model.set({ figure: { ...model.parts.figure, message: `${progress?.label ?? 'Computing'}…`, isBusy: true } });
    onNews({});
    model.set({ figure: { svg: await this.#bridge.call('figure', order, { signal, onNews }) } });
    this.#update();
  }

  /**
   * The slider's marks are computed last, and give way to anything else.
   * @param {Subject} subject
   * @param {boolean} mustWait
   */
  #updateLandmarks({ scenario: { system, mass_ratio, from, to }, system: source }, mustWait) {
    const scenario = { system, mass_ratio, from, to };
    const key = JSON.stringify(scenario);
    if (key !== this.#landmarksOf) this.#model.set({ landmarks: undefined });
    const isWanted = !this.#model.parts.landmarks && !mustWait && this.#link.value('embed') !== '1';
    this.#tasks.landmarks.run(isWanted ? [key, this.#link.href(['camera', 'turn'])] : undefined, async (signal) => {
      const landmarks = await this.#bridge.call('landmarks', { scenario, system: source }, { signal });
      this.#landmarksOf = key;
      this.#model.set({ landmarks });
    });
  }
}
