// What the page computes to show one idea at a time: the tour's sketches of the method, a thrown craft, and a nudged route.
//
// Like the other details, each is computed only while a panel shows it. A throw and a nudge take under a millisecond, so they
// follow the finger. A throw and the two tubes need no set, so they follow the energy too.

import { Latest } from './latest.js';
import { shownFor } from './panels.js';

/** @import { Subject } from '../types.js' */

const NO_PICTURE = 'This step has no picture at this energy.';

export class Lessons {
  #link;
  #model;
  #bridge;
  #tasks = { sketch: new Latest(), thrown: new Latest(), nudged: new Latest() };
  /** @type {Subject | undefined} */
  #subject;

  /**
   * @param {import('./link.js').Link} link
   * @param {import('./model.js').Model} model
   * @param {import('../worker/bridge.js').Bridge} bridge
   */
  constructor(link, model, bridge) {
    this.#link = link;
    this.#model = model;
    this.#bridge = bridge;
    const showStage = () => model.set({ stage: shownFor(link).stage });
    link.addEventListener('change', showStage);
    showStage();
    model.watch(['backdrop'], () => {
      this.#updateThrown();
      this.#updateSketch();
    });
    model.watch(['selection'], () => this.#updateNudged());
  }

  /** @param {Subject} [subject] The scenario whose set has been settled. With none, what needs that set is dropped. */
  update(subject) {
    this.#subject = subject;
    this.#updateSketch();
    this.#updateThrown();
    this.#updateNudged();
  }

  #updateSketch() {
    const model = this.#model;
    const name = shownFor(this.#link).sketch;
    if (name !== model.parts.sketch?.name) model.set({ sketch: undefined });
    if (name === 'tubes') return this.#updateTubes();
    if (!name || !this.#subject || !model.parts.picture) {
      this.#tasks.sketch.stop();
      return model.set({ sketch: undefined });
    }
    this.#tasks.sketch.run(
      [this.#subject, name],
      async (signal) => model.set({ sketch: { ...(await this.#bridge.call('sketch', name, { signal })), name } }),
      () => model.set({ notice: NO_PICTURE }),
    );
  }

  #updateTubes() {
    const model = this.#model;
    const scenario = model.parts.backdrop?.scenario;
    if (!scenario) return;
    const work = async () => {
      const sketch = await this.#bridge.call('tubes', scenario);
      // Under a moving slider a newer one has always been asked for by now. This one is shown meanwhile.
      if (shownFor(this.#link).sketch === 'tubes') model.set({ sketch: { ...sketch, name: 'tubes' } });
    };
    this.#tasks.sketch.run(scenario, work, () => model.set({ sketch: undefined, notice: NO_PICTURE }));
  }

  #updateThrown() {
    const model = this.#model;
    const launch = this.#link.value('throw');
    const scenario = model.parts.backdrop?.scenario;
    if (!launch || !scenario || !shownFor(this.#link).throw) {
      this.#tasks.thrown.stop();
      return model.set({ thrown: undefined });
    }
    this.#tasks.thrown.run({ scenario, launch }, async (signal) => {
      // So short a call is not worth cancelling, which can cost the worker.
      const thrown = await this.#bridge.call('throw', { scenario, launch });
      if (!signal.aborted) model.set({ thrown });
    });
  }

  #updateNudged() {
    const model = this.#model;
    const size = this.#link.value('nudge');
    const { selection } = model.parts;
    // Only a polished route is near enough to the border.
    if (!size || !this.#subject || !selection?.orbits.length || !shownFor(this.#link).nudge) {
      this.#tasks.nudged.stop();
      return model.set({ nudged: undefined });
    }
    const wanted = { connection: selection.connection, size };
    this.#tasks.nudged.run(wanted, async (signal) => {
      const nudged = await this.#bridge.call('nudge', wanted);
      if (!signal.aborted) model.set({ nudged });
    });
  }
}
