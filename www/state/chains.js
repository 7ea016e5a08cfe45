// What the panel of chains shows besides its flight: both portraits, with what the departure reaches. The portraits come at once, and
// the hops follow one by one while the page is idle, so that a click never waits for them.

import { orderOf } from './flights.js';
import { Latest } from './latest.js';
import { keysOf } from './link-keys.js';
import { shownFor } from './panels.js';

/** @import { Order, Scenario } from '../types.js' */

/** So many hops are shaded. */
export const SHADED_HOPS = 3;

export class Chains {
  #link;
  #model;
  #bridge;
  #tasks = { ends: new Latest(), hops: new Latest() };
  /** @type {Scenario | undefined} */
  #scenario;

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

  /** @param {Scenario} [scenario] The one that has been settled. With none, the work stops. */
  update(scenario) {
    const model = this.#model;
    this.#scenario = shownFor(this.#link).flight === 'chain' ? scenario : undefined;
    if (!this.#scenario) {
      for (const task of Object.values(this.#tasks)) task.stop();
      // While the slider moves, the portraits stay where they are, and only their shading goes.
      return model.set({ hops: undefined, ...(shownFor(this.#link).flight !== 'chain' && { reach: undefined }) });
    }
    const keys = this.#link.entries(keysOf('chain'));
    const whole = orderOf('chain', this.#scenario, keys);
    /** @param {AbortSignal} signal */
    const showEnds = async (signal) => {
      // An end that cannot be read must not take the portraits away, since another is picked in them.
      const view = await this.#reach(whole, 0, signal).catch(async (error) => {
        if (error.name !== 'InputError') throw error;
        return { ...(await this.#reach({ ...whole, keys: [] }, 0, signal)), refusal: error.message };
      });
      model.set({ reach: { view, note: view.refusal ?? '' } });
    };
    this.#tasks.ends.run(whole, showEnds, (error) => model.set({ reach: { note: error.message } }));

    const departure = { ...whole, keys: keys.filter(([key]) => key !== 'arrival' && key !== 'hops') };
    /** @param {AbortSignal} signal */
    const shade = async (signal) => {
      model.set({ hops: undefined });
      if (!this.#link.text('departure')) return;
      for (const hops of [1, SHADED_HOPS]) model.set({ hops: await this.#reach(departure, hops, signal) });
    };
    // The portraits' own call meets the same error, and shows it.
    this.#tasks.hops.run(departure, shade, () => {});
  }

  /**
   * Makes the orbit at a point of a portrait one end of the chain.
   * @param {import('./usual-ends.js').EndKey} key
   * @param {number} side 0 for L2, 1 for L1.
   * @param {number[]} place s₁ and s₂.
   */
  async pick(key, side, [s1, s2]) {
    if (!this.#scenario) return;
    const order = orderOf('chain', this.#scenario);
    const orbit = await this.#bridge.call('chainOrbitAt', { order, side, s1, s2 }).catch(() => undefined);
    if (orbit)
      this.#link.update({ [key]: orbit, paused: undefined, ...(key === 'departure' && { arrival: undefined }) });
  }

  /**
   * @param {Order} order
   * @param {number} hops
   * @param {AbortSignal} signal
   */
  #reach(order, hops, signal) {
    return this.#bridge.call('reach', { order, hops }, { signal, isIdle: hops > 1 });
  }
}
