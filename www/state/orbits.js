// The periodic orbit that the link's `place` names, and its family. Neither needs the set of routes.
//
// The slider goes the same way as any other change: the engine says which place lies at a position, that goes into the link, and the
// link's orbit is computed. So the picture is always the one that the link gives.

import { orderOf } from './flights.js';
import { Latest } from './latest.js';
import { shownFor } from './panels.js';

/** @import { Scenario } from '../types.js' */

export class Orbits {
  #link;
  #model;
  #bridge;
  #onError;
  #tasks = { member: new Latest(), family: new Latest() };
  /** @type {Scenario | undefined} */
  #scenario;
  /** Where the slider was last put, while places are being looked up. @type {number | undefined} */
  #position;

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
  }

  /** @param {Scenario} [scenario] With none, the work stops. */
  update(scenario) {
    const link = this.#link;
    const isShown = Boolean(shownFor(link).family);
    // The page gives every scenario an energy. Only one that the link has itself may stand in for a size.
    const hasEnergy = link.text('energy') ?? link.text('jacobi');
    this.#scenario = scenario && !hasEnergy ? { ...scenario, energy: undefined } : scenario;
    if (!isShown || !this.#scenario) {
      for (const task of Object.values(this.#tasks)) task.stop();
      return this.#model.set({ family: undefined, member: isShown ? { note: 'Computing the orbit…' } : undefined });
    }
    // In the real sky the turns are that flight's.
    const keys = link.entries(link.value('model') === 'ephemeris' ? ['place'] : ['place', 'turns']);
    const order = orderOf('orbit', this.#scenario, keys);
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      // So short a call is not worth cancelling, which can cost the worker.
      const view = await this.#bridge.call('member', order);
      if (signal.aborted) return;
      const exact = { ...order, keys: [...keys, /** @type {[string, string]} */ (['place', view.place])] };
      this.#model.set({ member: { view, order: exact, note: view.message } });
      this.#updateFamily(view.family);
    };
    this.#tasks.member.run(order, work, (error) => {
      this.#model.set({ member: { note: error.message, isError: true } });
      // A size that no member has leaves its family to choose from.
      this.#updateFamily(/^(?:L[12]:[^:]+|dro|dpo)/i.exec(link.text('place') ?? '')?.[0]);
      this.#onError(error);
    });
  }

  /** @param {string} [key] */
  #updateFamily(key) {
    const order = this.familyOrder(key);
    if (key !== this.#model.parts.family?.key) this.#model.set({ family: undefined });
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      const family = await this.#bridge.call('family', /** @type {NonNullable<typeof order>} */ (order));
      if (!signal.aborted) this.#model.set({ family });
    };
    this.#tasks.family.run(order, work, () => this.#model.set({ family: undefined }));
  }

  /** How to ask for a whole family. @param {string} [key] */
  familyOrder(key) {
    if (!key || !this.#scenario) return undefined;
    return orderOf('orbit', { ...this.#scenario, energy: undefined, jacobi: undefined }, [['place', key]]);
  }

  /** @param {number} position From 0 to 1 along the family that is shown. */
  slide(position) {
    // While one is being looked up, later ones wait, so that a drag shows every orbit that it can keep up with.
    const isBusy = this.#position !== undefined;
    this.#position = position;
    if (isBusy) return;
    this.#followSlider()
      .catch(this.#onError)
      .finally(() => (this.#position = undefined));
  }

  async #followSlider() {
    /** @type {number | undefined} */
    let position;
    while (this.#position !== undefined && this.#position !== position) {
      position = this.#position;
      const { family } = this.#model.parts;
      const order = this.familyOrder(family?.key);
      if (!order) return;
      const place = await this.#bridge.call('placeAt', { order, position });
      if (family === this.#model.parts.family) this.#link.update({ place }, 'place');
    }
  }
}
