// What the page can ask of the worker.

import { Expansions } from './expansions.js';

/** @import { Job, Scenario, Selector, Subject } from '../types.js' */

/** @param {import('../../pkg/loader.js').Runtime} runtime */
export function callsOn({ bindings, memory, threads, isShared }) {
  const engine = new bindings.Engine();
  const expansions = new Expansions(engine);
  return {
    start() {
      const [cancelled, panicked] = [...bindings.flagAddresses()].map(
        (address) => new Uint8Array(memory.buffer, address, 1),
      );
      return { threads, catalog: engine.catalog(), flags: isShared ? { cancelled, panicked } : undefined };
    },

    /** @param {string} link */
    backdrop: (link) => engine.backdrop(link),

    /**
     * @param {Subject} subject
     * @param {Job} job
     */
    async connections(subject, job) {
      const scenario = engine.check(subject.scenario);
      /** @param {Scenario} rough */
      const preview = (rough) => job.tell({ preview: engine.connections(rough, job.onProgress, () => {}) });
      await expansions.obtain(subject, job, preview);
      return engine.connections(scenario, job.onProgress, (picture) => job.tell({ picture }));
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     */
    async ends(subject, job) {
      await expansions.obtain(subject, job);
      engine.ends(subject.scenario, job.onProgress, (end) => job.tell({ end }));
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     */
    async landmarks(subject, job) {
      await expansions.obtain(subject, job);
      return engine.landmarks(subject.scenario, () => {});
    },

    /**
     * @param {Subject & { name: string, color: string }} order
     * @param {Job} job
     */
    async figure(order, job) {
      await expansions.obtain(order, job);
      return engine.figure(order.name, order.color, order.scenario, job.onProgress);
    },

    /** @param {{ selector: Selector, withOrbits: boolean }} wanted */
    select: ({ selector, withOrbits }) => engine.select(selector, withOrbits),

    /** @param {number[]} place The side, s₁ and s₂. */
    torus: ([side, s1, s2]) => engine.torus(side, s1, s2),

    newtonHistory: () => [...engine.newtonHistory(() => {})],

    resultFile: () => engine.resultFile(),
  };
}

/** @typedef {ReturnType<typeof callsOn>} Calls */
