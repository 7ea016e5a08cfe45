// Keeps the model's plan in step with the link's two ends. The engine says which searches can join them. An orbit of a given size has
// its own energy and point, so the link is first told those, and its set is then the one that holds the free routes.

import { Latest } from './latest.js';
import { shownFor } from './panels.js';
import { END_KEYS, USUAL_ENDS, usualSize } from './usual-ends.js';

export class Planner {
  #link;
  #model;
  #bridge;
  #task = new Latest();
  /** What the model's plan is for, as text. */
  #planned = '';

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   */
  constructor(link, model, bridge) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
  }

  /**
   * Whether the model has the link's plan, or needs none. If not, that is begun.
   * @param {number} attempt Another one plans again.
   * @param {() => void} onPlanned
   */
  isReady(attempt, onPlanned) {
    const link = this.#link;
    const { plan, stage } = shownFor(link);
    if (!plan && stage !== 'chosen') {
      this.#task.stop();
      this.#planned = '';
      this.#model.set({ plan: undefined, isPlanning: false });
      return true;
    }
    const wanted = {
      link: link.scenarioText(),
      departure: link.text('departure') ?? '',
      arrival: link.text('arrival') ?? '',
    };
    // A link to transfers may leave an end out.
    const missing = END_KEYS.filter((end) => link.value('view') === 'transfer' && !wanted[end]);
    const key = JSON.stringify([wanted, missing, attempt]);
    if (key === this.#planned) return true;

    /** @param {import('../types.js').Plan} [plan] */
    const finish = (plan) => {
      this.#planned = key;
      this.#model.set({ plan, isPlanning: false });
      onPlanned();
    };
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      if (missing.length > 0) return this.#fillIn(missing, wanted.link, signal);
      const plan = await this.#bridge.call('plan', wanted, { signal });
      if (plan.changes.length > 0) link.update(Object.fromEntries(plan.changes), 'amend');
      else finish(plan);
    };
    this.#planned = '';
    // A scenario that cannot be read has no plan. The set's own computation will meet the same error, and show it.
    this.#task.run(key, work, () => finish(undefined));
    this.#model.set({ isPlanning: true });
    return false;
  }

  /**
   * Makes some ends the usual halos.
   * @param {import('./usual-ends.js').EndKey[]} ends
   * @param {string} scenarioText
   * @param {AbortSignal} signal
   */
  async #fillIn(ends, scenarioText, signal) {
    const backdrop = await this.#bridge.call('backdrop', scenarioText, { signal });
    const halos = ends.map((end) => [end, `${USUAL_ENDS[end].point}:northern-halo:${usualSize(end, backdrop)}`]);
    this.#link.update(Object.fromEntries(halos), 'amend');
  }
}
