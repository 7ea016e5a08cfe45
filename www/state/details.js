// Everything that waits for the set: portraits, labels, routes, figures, and the slider's marks and atlas.

import { Latest } from './latest.js';
import { ROUTE_KEYS } from './link.js';
import { shownFor } from './tour-steps.js';

/** @import { News, Subject } from '../types.js' */

export class Details {
  #link;
  #model;
  #bridge;
  #onCrash;
  #tasks = {
    ends: new Latest(),
    torus: new Latest(),
    highlight: new Latest(),
    amplitudes: new Latest(),
    figure: new Latest(),
    newton: new Latest(),
    landmarks: new Latest(),
    atlas: new Latest(),
  };
  /** The scenarios whose landmarks and atlas the model holds, and whether that atlas is whole. */
  #held = { landmarks: '', atlas: '', isWhole: false };

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   * @param {(error: Error) => void} onCrash
   */
  constructor(link, model, bridge, onCrash) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
    this.#onCrash = (/** @type {Error} */ error) => error.name === 'CrashError' && onCrash(error);
  }

  /** @param {Subject} [subject] The scenario whose set has been settled. With none, everything stops. */
  update(subject) {
    const [link, model, bridge, tasks] = [this.#link, this.#model, this.#bridge, this.#tasks];
    if (!subject) return Object.values(tasks).forEach((task) => task.run(undefined));
    const [shown, torus, { picture }] = [shownFor(link), link.value('torus'), model.parts];
    const isPastSeries = picture?.hasSeries === false;

    /** @param {News} news */
    const onEnd = ({ end }) =>
      end && model.set({ ends: [0, 1].map((side) => (side === end.side ? end : model.parts.ends[side])) });
    tasks.ends.run(
      (shown.ends || torus) && !isPastSeries && subject,
      (signal) => bridge.call('ends', subject, { signal, onNews: onEnd }),
      this.#onCrash,
    );

    if (!torus) model.set({ torus: undefined });
    tasks.torus.run(torus && !isPastSeries && [subject, torus], async (signal) => {
      const found = await bridge.call('torus', torus ?? [], { signal });
      model.set({ torus: found && torus && { ...found, side: torus[0] } });
    });

    this.#updateHighlight(picture && subject);
    tasks.amplitudes.run(
      picture && (shown.routes || (shown.ends && isPastSeries)) && subject,
      async (signal) => model.set({ amplitudes: await bridge.call('amplitudes', undefined, { signal }) }),
      this.#onCrash,
    );

    tasks.newton.run(shown.newton && picture && subject, async (signal) => {
      model.set({ newton: await bridge.call('newtonHistory', undefined, { signal }) });
    });

    const order = shown.figure && { ...subject, name: shown.figure, color: link.value('color') ?? 'z-amplitude' };
    tasks.figure.run(
      order,
      async (signal) => order && this.#drawFigure(order, signal).then(() => this.update(subject)),
      (error) => {
        model.set({ figure: { message: error.message } });
        this.#onCrash(error);
      },
    );
    this.#updateSlider(subject, Boolean(order && model.parts.figure.isBusy));
  }

  /**
   * The routes between chosen orbits, or those nearest to an imported one.
   * @param {Subject} [subject]
   */
  #updateHighlight(subject) {
    const [link, model, bridge] = [this.#link, this.#model, this.#bridge];
    const query = shownFor(link).routes ? link.entries(ROUTE_KEYS) : [];
    const orbit = query.length > 0 ? undefined : link.value('orbit');
    const isWanted = subject && (query.length > 0 || orbit);
    if (!isWanted) model.set({ highlight: undefined, highlightNote: undefined });
    this.#tasks.highlight.run(
      isWanted && [subject, query, orbit],
      async (signal) => {
        model.set({ highlightNote: 'Finding the routes…' });
        const highlight = await (orbit
          ? bridge.call('visit', orbit, { signal })
          : bridge.call('routes', query, { signal }));
        model.set({ highlight, highlightNote: highlight.message });
        if (link.text('select') || highlight.rows.length === 0) return;
        const wanted = { selector: { near: highlight.rows[0].key }, withOrbits: true };
        model.set({ selection: await bridge.call('select', wanted, { signal }) });
      },
      (error) => {
        model.set({ highlight: undefined, highlightNote: error.message });
        this.#onCrash(error);
      },
    );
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
  }

  /**
   * The slider's marks and atlas are computed last, and give way to anything else.
   * @param {Subject} subject
   * @param {boolean} mustWait
   */
  #updateSlider(subject, mustWait) {
    const [link, model, bridge, held] = [this.#link, this.#model, this.#bridge, this.#held];
    const { system, mass_ratio, length_km, radius_km, keep_out, from, to } = subject.scenario;
    const timeless = { ...subject, scenario: { system, mass_ratio, length_km, radius_km, keep_out, from, to } };
    const key = JSON.stringify(timeless.scenario);
    const turn = !mustWait && link.value('embed') !== '1' && [key, link.href(['camera', 'turn'])];

    if (key !== held.landmarks) model.set({ landmarks: undefined });
    this.#tasks.landmarks.run(!model.parts.landmarks && turn, async (signal) => {
      const landmarks = await bridge.call('landmarks', timeless, { signal });
      held.landmarks = key;
      model.set({ landmarks });
    });

    if (key !== held.atlas) model.set({ atlas: undefined });
    this.#tasks.atlas.run(
      link.value('atlas') === '1' && !(key === held.atlas && held.isWhole) && turn,
      async (signal) => {
        // One energy at a time, so that other calls get in between.
        for (let goesOn = true, atlas; goesOn;) {
          [atlas, goesOn] = await bridge.call('atlas', timeless, { signal });
          Object.assign(held, { atlas: key, isWhole: !goesOn });
          model.set({ atlas: { ...atlas, isWhole: !goesOn } });
        }
      },
      this.#onCrash,
    );
  }
}
