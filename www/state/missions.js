// Keeps the model's stops in step with the link. The engine spells a preset out, and tells its system, which the link is given first.
// The mission itself is a whole flight, which `flights.js` asks for once its stops are known.

import { Latest } from './latest.js';
import { shownFor } from './panels.js';

/** What stands between two stops in a link. */
export const STOP_SEPARATOR = '~';

export class Missions {
  #link;
  #model;
  #bridge;
  #task = new Latest();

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

  update() {
    const [link, model] = [this.#link, this.#model];
    if (shownFor(link).flight !== 'mission') {
      this.#task.stop();
      return model.set({ stops: undefined });
    }
    const text = link.text('stops') ?? '';
    const hasSystem = Boolean(link.text('system') ?? link.text('mass-ratio'));
    this.#task.run([text, hasSystem], async (signal) => {
      const stops = await this.#bridge.call('stops', text, { signal });
      if (!hasSystem && stops.system && stops.system !== 'earth-moon') link.update({ system: stops.system }, 'amend');
      else model.set({ stops: { ...stops, text } });
    });
  }
}
