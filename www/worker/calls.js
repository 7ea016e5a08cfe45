// What the page can ask of the worker.

import { Expansions } from './expansions.js';

/** @import { Connection, Job, Pointer, Scenario, Subject } from '../types.js' */

/** @param {File} file */
async function bytesOf(file) {
  const unreadable = () =>
    Promise.reject(Object.assign(new Error('the file can no longer be read'), { name: 'FileError' }));
  return new Uint8Array(await file.arrayBuffer().catch(unreadable));
}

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
     * @param {Subject & { hasPreview: boolean, saved?: File }} subject With a saved set, that is opened instead.
     * @param {Job} job
     */
    async connections({ hasPreview, saved, ...subject }, job) {
      const scenario = engine.check(subject.scenario);
      /** @param {Scenario} rough */
      const preview = (rough) => job.tell({ preview: engine.connections(rough, job.onProgress, () => {}) });
      if (scenario.method !== 'fates')
        await expansions.obtain(subject, job, hasPreview && !saved ? preview : undefined);
      if (saved) return engine.reopen(await bytesOf(saved), job.onProgress);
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
     * @param {Subject} subject
     * @param {Job} job
     */
    async atlas(subject, job) {
      await expansions.obtain(subject, job);
      return engine.atlas(subject.scenario, () => {});
    },

    /**
     * @param {Subject & { name: string, color: string }} order
     * @param {Job} job
     */
    async figure(order, job) {
      await expansions.obtain(order, job);
      return engine.figure(order.name, order.color, order.scenario, job.onProgress);
    },

    /** @param {{ selector: Pointer, withOrbits: boolean }} wanted */
    select: ({ selector, withOrbits }) => engine.select(selector, withOrbits),

    /** @param {number[]} place The side, s₁ and s₂. */
    torus: ([side, s1, s2]) => engine.torus(side, s1, s2),

    newtonHistory: () => [...engine.newtonHistory(() => {})],

    amplitudes: () => engine.amplitudes(() => {}),

    /** @param {[string, string][]} query */
    routes: (query) => engine.routes(query, () => {}),

    /** @param {number[]} place The side, s₁ and s₂. */
    orbitAt: ([side, s1, s2]) => engine.orbitAt(side, s1, s2),

    /** @param {number[]} orbit Its state and its period. */
    visit: (orbit) => engine.visit(Float64Array.from(orbit)),

    /** @param {File} file */
    open: async (file) => engine.open(await bytesOf(file)),

    /** @param {number[]} page Its start and its length. */
    orbits: ([start, count]) => engine.orbits(start, count),

    /** @param {[string, string][]} wishes */
    setFile: (wishes) => engine.setFile(wishes),

    /** @param {{ connection?: Connection, wishes: [string, string][] }} order */
    trajectoryFile: ({ connection, wishes }) => engine.trajectoryFile(/** @type {Connection} */ (connection), wishes),
  };
}

/** @typedef {ReturnType<typeof callsOn>} Calls */
