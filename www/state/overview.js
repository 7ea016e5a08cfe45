// What holds for every energy of the slider: its marks, its atlas, and the previews from which a drag is drawn. They are
// computed in that order while the page is idle, and give way to anything that the visitor asks for.

import { Latest } from './latest.js';

/** @import { Subject } from '../types.js' */

export class Overview {
  #link;
  #model;
  #bridge;
  #onError;
  #task = new Latest();
  /** The scenario whose landmarks and atlas the model holds, as text. */
  #held = '';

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

  /** @param {Subject} [subject] The scenario whose set has been settled. With none, the work stops. */
  update(subject) {
    if (!subject || this.#link.value('embed') === '1') return this.#task.stop();
    if (subject.scenario.via) {
      // The marks, the atlas and the previews are of the routes that stay near the small body.
      this.#model.set({ landmarks: undefined, atlas: undefined });
      return this.#task.stop();
    }
    const { system, mass_ratio, length_km, radius_km, keep_out, from, to } = subject.scenario;
    const anyEnergy = { ...subject, scenario: { system, mass_ratio, length_km, radius_km, keep_out, from, to } };
    const key = JSON.stringify(anyEnergy.scenario);
    if (key !== this.#held) this.#model.set({ landmarks: undefined, atlas: undefined });
    this.#held = key;

    const wantsAtlas = this.#link.value('atlas') === '1';
    // Without shared memory only the end of its worker stops a call, so any change of the link is taken as a reason.
    const isShared = this.#model.parts.runtime?.isShared;
    const inputs = [subject, wantsAtlas, isShared || this.#link.href(['camera', 'turn', 'paused'])];
    /** @param {AbortSignal} signal */
    const work = async (signal) => {
      await this.#findLandmarks(anyEnergy, signal);
      if (wantsAtlas) await this.#fillAtlas(anyEnergy, signal);
      if (isShared) await this.#refinePreviews(subject, signal);
    };
    this.#task.run(inputs, work, this.#onError);
  }

  /** @type {(subject: Subject, signal: AbortSignal) => Promise<void>} */
  async #findLandmarks(subject, signal) {
    if (this.#model.parts.landmarks) return;
    this.#model.set({ landmarks: await this.#bridge.call('landmarks', subject, { signal, isIdle: true }) });
  }

  /**
   * Asks for one energy at a time, so that it is drawn as it comes.
   * @type {(subject: Subject, signal: AbortSignal) => Promise<void>}
   */
  async #fillAtlas(subject, signal) {
    while (!this.#model.parts.atlas?.isWhole) {
      const [atlas, hasMore] = await this.#bridge.call('atlas', subject, { signal, isIdle: true });
      this.#model.set({ atlas: { ...atlas, isWhole: !hasMore } });
    }
  }

  /** @type {(subject: Subject, signal: AbortSignal) => Promise<void>} */
  async #refinePreviews(subject, signal) {
    this.#model.set({ hasAllPreviews: false });
    let hasMore = true;
    while (hasMore) hasMore = await this.#bridge.call('refinePreviews', subject, { signal, isIdle: true });
    this.#model.set({ hasAllPreviews: true });
  }
}
