// Keeps the scene under a moving slider. No set can be checked within a frame, so this asks for forecasts: curves that
// the engine interpolates between energies it has already done, its previews. Where those are still too far apart, it has
// the engine add more there first. The explorer takes over again when the slider rests.

export class Live {
  #link;
  #model;
  #bridge;
  /** The frames under way, if any. @type {{ controller: AbortController, done: Promise<void> } | undefined} */
  #run;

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

  /** Resolves once the model has caught up with the link, or this is stopped. Energies passed meanwhile are skipped. */
  follow() {
    if (!this.#run) {
      const controller = new AbortController();
      const done = this.#showFrames(controller.signal).catch((error) => {
        if (controller.signal.aborted) return;
        this.#run = undefined;
        throw error;
      });
      this.#run = { controller, done };
    }
    return this.#run.done;
  }

  stop() {
    this.#run?.controller.abort();
    this.#run = undefined;
  }

  /** @param {AbortSignal} signal */
  async #showFrames(signal) {
    let shown;
    while (shown !== this.#link.scenarioText()) {
      const link = this.#link.scenarioText();
      const selector = this.#link.value('select') ?? 'highest';
      const isBare = this.#model.parts.stage === 'bare';
      // A call listens to its signal for good, so only the long ones are given it.
      const { backdrop, forecast, refusal } = await this.#bridge.call('frame', { link, selector, isBare });
      signal.throwIfAborted();
      const error = refusal && Object.assign(new Error(), refusal);
      if (forecast) {
        this.#model.set({ backdrop, error, forecast, forecastRoute: forecast.selected });
        shown = link;
      } else {
        this.#model.set({ backdrop, error });
        const { scenario, system } = backdrop;
        await this.#bridge.call('refinePreviews', { scenario, system }, { signal });
      }
    }
    this.#run = undefined;
  }
}
