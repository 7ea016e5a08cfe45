// Keeps the model's plan in step with the link's two ends. The engine says which searches can join them. An orbit of a given size has
// its own energy and point, so the link is first told those, and its set is then the one that holds the free routes.

import { Latest } from './latest.js';
import { shownFor } from './panels.js';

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
   * @param {() => void} onPlanned
   */
  isReady(onPlanned) {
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
    const key = JSON.stringify(wanted);
    if (key === this.#planned) return true;

    /** @param {import('../types.js').Plan} [plan] */
    const finish = (plan) => {
      this.#planned = key;
      this.#model.set({ plan, isPlanning: false });
      onPlanned();
    };
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      const plan = await this.#bridge.call('plan', wanted, { signal });
      if (plan.changes.length > 0) link.update(Object.fromEntries(plan.changes), 'amend');
      else finish(plan);
    };
    this.#planned = '';
    // A scenario that cannot be read has no plan. The set's own computation will meet the same error, and show it.
    this.#task.run(wanted, work, () => finish(undefined));
    this.#model.set({ isPlanning: true });
    return false;
  }
}
