// What the page can ask of the worker. Each function takes one argument from the page, sees that the engine has the
// series it needs, and returns the engine's result. Those that take no scenario work on the set that was computed last.

import { Expansions } from './expansions.js';
import { keep, recall } from './kept-results.js';

/** @import { Atlas, Connection, FlightOrder, Job, Landmarks, OrbitListing, Order, Pointer, Scenario, Selector, Subject, TrackFile } from '../types.js' */

/** A point of a portrait. Side 0 is the departure, and 1 the arrival. @typedef {{ side: number, s1: number, s2: number }} Place */

/** Keys and their texts, for the engine to read. @typedef {[string, string][]} Settings */

/** So much of a file tells its kind. */
const HEAD_BYTES = 2 ** 19;

/** @param {AbortSignal} signal */
async function fetchEphemeris(signal) {
  try {
    const response = await fetch(new URL('de421.bin', import.meta.url), { signal });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    signal.throwIfAborted();
    const message = `the table of the Sun and the Moon could not be downloaded: ${/** @type {Error} */ (error).message}`;
    throw Object.assign(new Error(message), { name: 'FileError' });
  }
}

/** @param {Blob} file */
async function bytesOf(file) {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    throw Object.assign(new Error('the file can no longer be read'), { name: 'FileError' });
  }
}

/** @param {import('../../pkg/loader.js').Runtime} runtime */
export function callsOn({ bindings, memory, threads, isShared }) {
  const engine = new bindings.Engine();
  const expansions = new Expansions(engine);
  /** The number of the flown path that the engine holds. @type {number | undefined} */
  let heldTrack;

  /**
   * Gives the link of its system.
   * @param {TrackFile} track
   * @param {AbortSignal} signal
   */
  async function openTrack({ file, number }, signal) {
    if (!engine.hasEphemeris()) engine.loadEphemeris(await fetchEphemeris(signal));
    const link = engine.openTrack(await bytesOf(file));
    heldTrack = number;
    return link;
  }

  /**
   * Loads what an order's flight needs. An epoch is checked before the ephemeris is fetched, and a worker that has been restarted
   * has forgotten the track.
   * @param {FlightOrder} order
   * @param {AbortSignal} signal
   */
  async function prepare(order, signal) {
    if (engine.lacksEphemeris(order)) engine.loadEphemeris(await fetchEphemeris(signal));
    if (order.track && order.track.number !== heldTrack) await openTrack(order.track, signal);
  }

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
     * All that a moving slider shows. There is no forecast if the previews must first be refined at this energy.
     * @param {{ link: string, selector: Selector, isBare: boolean }} wanted A bare scene shows no routes, so none are predicted.
     */
    frame({ link, selector, isBare }) {
      const backdrop = engine.backdrop(link);
      /** @type {import('../types.js').Forecast} */
      const none = { energy: backdrop.energy, crossings: undefined, curves: [], properties: [], selected: undefined };
      const forecast = isBare ? none : engine.forecast(backdrop.scenario, selector);
      try {
        engine.check(backdrop.scenario);
        return { backdrop, forecast };
      } catch (error) {
        if (!(error instanceof Error && backdrop.closedNecks.length > 0)) throw error;
        return { backdrop, forecast, refusal: { name: error.name, message: error.message } };
      }
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     */
    async refinePreviews(subject, job) {
      await expansions.obtain(subject, job);
      return engine.refinePreviews(subject.scenario, () => {});
    },

    /**
     * @param {Subject & { hasPreview: boolean, saved?: File }} subject With a saved set, that is opened instead.
     * @param {Job} job
     */
    async connections({ hasPreview, saved, ...subject }, job) {
      const scenario = engine.check(subject.scenario);
      /** @param {Scenario} rough */
      const preview = (rough) => job.tell({ preview: engine.connections(rough, job.onProgress, () => {}) });
      if (subject.usesSeries) {
        await expansions.obtain(subject, job, hasPreview && !saved ? preview : undefined);
      }
      if (saved) return engine.reopen(await bytesOf(saved), job.onProgress);
      return engine.connections(scenario, job.onProgress, (picture) => job.tell({ picture }));
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     */
    async ends(subject, job) {
      if (subject.usesSeries) await expansions.obtain(subject, job);
      engine.ends(subject.scenario, job.onProgress, (end) => job.tell({ end }));
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     * @returns {Promise<Landmarks>}
     */
    async landmarks(subject, job) {
      const kept = await recall('landmarks', subject.scenario);
      if (kept) return kept;
      await expansions.obtain(subject, job);
      const landmarks = engine.landmarks(subject.scenario, () => {});
      await keep('landmarks', subject.scenario, landmarks);
      return landmarks;
    },

    /**
     * @param {Subject} subject
     * @param {Job} job
     * @returns {Promise<[Atlas, boolean]>} The atlas so far, and whether more of it is to come.
     */
    async atlas(subject, job) {
      const kept = await recall('atlas', subject.scenario);
      if (kept) return [kept, false];
      await expansions.obtain(subject, job);
      const [atlas, hasMore] = engine.atlas(subject.scenario, () => {});
      if (!hasMore) await keep('atlas', subject.scenario, atlas);
      return [atlas, hasMore];
    },

    /**
     * @param {Subject & { name: string, color: string }} request
     * @param {Job} job
     */
    async figure(request, job) {
      await expansions.obtain(request, job);
      return engine.figure(request.name, request.color, request.scenario, job.onProgress);
    },

    /** @param {{ selector: Pointer, withOrbits: boolean }} wanted */
    select({ selector, withOrbits }) {
      if (withOrbits) engine.findOrbits(() => {});
      return engine.select(selector, withOrbits);
    },

    /** @param {Place} place */
    torus: ({ side, s1, s2 }) => engine.torus(side, s1, s2),

    /** @param {string} name */
    sketch: (name) => engine.sketch(name, () => {}),

    /** @param {Scenario} scenario */
    tubes: (scenario) => engine.tubes(scenario),

    /** @param {{ scenario: Scenario, launch: number[] }} wanted */
    throw: ({ scenario, launch: [x, y, direction] }) => engine.throw(scenario, x, y, direction),

    /** @param {{ connection: Connection, size: number }} wanted */
    nudge: ({ connection, size }) => engine.nudge(connection, size),

    amplitudes: () => engine.amplitudes(() => {}),

    /** @param {Settings} query */
    routes: (query) => engine.routes(query, () => {}),

    /** @param {{ link: string, departure: string, arrival: string }} wanted */
    plan: ({ link, departure, arrival }) => engine.plan(engine.backdrop(link).scenario, departure, arrival),

    /**
     * @param {Order} order
     * @param {Job} job
     */
    transfers: (order, job) => engine.transfers(order, job.onProgress, (soFar) => job.tell({ soFar })),
    /** @param {Settings} options */
    transfersFile: (options) => engine.transfersFile(options),
    /**
     * @param {FlightOrder} order
     * @param {Job} job
     */
    async flight(order, { signal, onProgress, tell }) {
      await prepare(order, signal);
      return engine.flight(order, onProgress, (budget) => tell({ budget }));
    },
    /** @param {string} text */
    stops: (text) => engine.stops(text),
    /**
     * @param {FlightOrder} order
     * @param {Job} job
     */
    async flightFile(order, { signal }) {
      await prepare(order, signal);
      return engine.flightFile(order);
    },
    /**
     * The link of a file's system, if it is a flown path.
     * @param {TrackFile} track
     * @param {Job} job
     */
    async openTrack(track, { signal }) {
      return engine.isTrack(await bytesOf(track.file.slice(0, HEAD_BYTES))) ? openTrack(track, signal) : undefined;
    },
    /** @param {Order} order */
    member: (order) => engine.member(order),
    /** @param {Order} order */
    family: (order) => engine.family(order),
    /** @param {{ order: Order, position: number }} wanted */
    placeAt: ({ order, position }) => engine.placeAt(order, position),
    /** @param {Order} order */
    orbitsFile: (order) => engine.orbitsFile(order),
    /** @param {string} epoch */
    dayOfMonth: (epoch) => engine.dayOfMonth(epoch),
    /** @param {{ order: Order, days: Int32Array }} wanted */
    daysInSky: ({ order, days }) => engine.daysInSky(order, days),
    /** @param {Place} place */
    orbitAt: ({ side, s1, s2 }) => engine.orbitAt(side, s1, s2),

    /** @param {{ order: Order, hops: number }} wanted */
    reach: ({ order, hops }) => engine.reach(order, hops, () => {}),
    /** @param {Place & { order: Order }} place */
    chainOrbitAt: ({ order, side, s1, s2 }) => engine.chainOrbitAt(order, side, s1, s2),

    /** @param {number[]} orbit Its state and its period. */
    visit: (orbit) => engine.visit(Float64Array.from(orbit)),

    /** @param {{ file: File, options: Settings }} order The options supply what a table leaves out. */
    open: async ({ file, options }) => engine.open(await bytesOf(file), options),

    /** @param {OrbitListing} listing */
    orbits: (listing) => engine.orbits(listing),

    /** @param {Settings} options */
    setFile: (options) => engine.setFile(options),
  };
}

/** @typedef {ReturnType<typeof callsOn>} Calls */
