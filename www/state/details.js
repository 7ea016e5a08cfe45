// Everything that waits for the set of routes: the portraits of the orbits at its ends, routes between chosen orbits,
// and figures. What holds for the whole slider is left to `overview.js`, single flights to `flights.js`, and the
// tour's pictures to `lessons.js`.
//
// The explorer calls `update` with the settled scenario whenever the link changes. Each detail then looks whether a
// panel shows it. If so, it asks the worker and puts the result in the model; if not, it stops. The worker takes calls
// in turn, so they are made here in the order of their urgency.

import { Flights } from './flights.js';
import { Latest } from './latest.js';
import { Lessons } from './lessons.js';
import { Overview } from './overview.js';
import { needsSet, searchKeys, shownFor, usesSet } from './panels.js';

/** @import { News, Subject } from '../types.js' */

export class Details {
  #link;
  #model;
  #bridge;
  #onError;
  #tasks = {
    ends: new Latest(),
    torus: new Latest(),
    highlight: new Latest(),
    amplitudes: new Latest(),
    figure: new Latest(),
  };
  #overview;
  #flights;
  #lessons;

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   * @param {(error: Error) => void} onError
   */
  constructor(link, model, bridge, onError) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
    this.#onError = onError;
    this.#flights = new Flights(link, model, bridge, onError);
    this.#lessons = new Lessons(link, model, bridge);
    this.#overview = new Overview(link, model, bridge, onError);
  }

  /** @param {Subject} [settled] The scenario whose set has been settled. With none, everything stops. */
  update(settled) {
    const subject = needsSet(this.#link, this.#model.parts) ? settled : undefined;
    const hasSlider =
      shownFor(this.#link).energy && (this.#model.parts.stops?.usesEnergy ?? shownFor(this.#link).flight !== 'mission');
    this.#overview.update(hasSlider ? settled : subject);
    this.#lessons.update(subject);
    this.#updateHighlight(subject);
    this.#flights.update(settled);
    if (!subject) {
      for (const task of Object.values(this.#tasks)) task.stop();
      return;
    }
    this.#updateEnds(subject);
    this.#updateTorus(subject);
    this.#updateAmplitudes(subject);
    this.#updateFigure(subject);
  }

  /**
   * The portraits of the orbits around both points. A torus is taken from them, so it needs them too.
   * @param {Subject} subject
   */
  #updateEnds(subject) {
    const isWanted = shownFor(this.#link).ends || this.#link.value('torus');
    if (!isWanted) return this.#tasks.ends.stop();
    /** @param {News} news */
    const onNews = ({ end }) => {
      if (!end) return;
      const [departure, arrival] = this.#model.parts.ends;
      this.#model.set({ ends: end.side === 0 ? [end, arrival] : [departure, end] });
    };
    this.#tasks.ends.run(subject, (signal) => this.#bridge.call('ends', subject, { signal, onNews }), this.#onError);
  }

  /**
   * The orbit that was clicked in a portrait.
   * @param {Subject} subject
   */
  #updateTorus(subject) {
    const place = this.#link.value('torus');
    if (!place) {
      this.#model.set({ torus: undefined });
      return this.#tasks.torus.stop();
    }
    const [side, s1, s2] = place;
    this.#tasks.torus.run([subject, place], async (signal) => {
      const torus = await this.#bridge.call('torus', { side, s1, s2 }, { signal });
      this.#model.set({ torus: torus && { ...torus, side } });
    });
  }

  /**
   * The routes between chosen orbits, or those nearest to an imported one.
   * @param {Subject} [subject]
   */
  #updateHighlight(subject) {
    const model = this.#model;
    const query = searchKeys(this.#link, model.parts, 'free') ?? [];
    const isOrbitShown = query.length === 0 && usesSet(model.parts);
    const orbit = isOrbitShown ? this.#link.value('orbit') : undefined;
    if (!subject || !model.parts.picture || (query.length === 0 && !orbit)) {
      this.#tasks.highlight.stop();
      return model.set({ highlight: undefined, highlightNote: undefined });
    }
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      model.set({ highlight: undefined, highlightNote: { note: 'Finding the routes…' } });
      const highlight = orbit
        ? await this.#bridge.call('visit', orbit, { signal })
        : await this.#bridge.call('routes', query, { signal });
      model.set({ highlight, highlightNote: { note: highlight.message } });
    };
    this.#tasks.highlight.run([subject, query, orbit], work, (error) => {
      model.set({ highlightNote: { note: error.message, isError: true } });
      this.#onError(error);
    });
  }

  /**
   * The sizes of the orbits that the routes join.
   * @param {Subject} subject
   */
  #updateAmplitudes(subject) {
    const { plan, picture } = this.#model.parts;
    if (!shownFor(this.#link).plan || !plan?.free.ends || !picture) return this.#tasks.amplitudes.stop();
    this.#tasks.amplitudes.run(
      subject,
      async (signal) => this.#model.set({ amplitudes: await this.#bridge.call('amplitudes', undefined, { signal }) }),
      this.#onError,
    );
  }

  /** @param {Subject} subject */
  #updateFigure(subject) {
    const name = shownFor(this.#link).figure;
    if (!name) return this.#tasks.figure.stop();
    const request = { ...subject, name, color: this.#link.value('color') ?? 'z-amplitude' };
    this.#tasks.figure.run(
      request,
      (signal) => this.#drawFigure(request, signal),
      (error) => {
        this.#model.set({ figure: { message: error.message } });
        this.#onError(error);
      },
    );
  }

  /**
   * @param {Subject & { name: string, color: string }} request
   * @param {AbortSignal} signal
   */
  async #drawFigure(request, signal) {
    const model = this.#model;
    /** @param {News} news */
    const onNews = ({ progress }) =>
      model.set({ figure: { ...model.parts.figure, message: `${progress?.label ?? 'Computing'}…`, isBusy: true } });
    onNews({});
    model.set({ figure: { svg: await this.#bridge.call('figure', request, { signal, onNews }) } });
  }
}
