// Gets the engine its expansions: the power series that describe the orbits around L1 and L2, from which every route
// starts. A scenario goes in, and the call returns once the engine holds both. Those of the Earth and the Moon are
// downloaded from the site, with rougher previews on the way. Any others are computed, and kept in the browser's cache.

/** @import { Engine, Job, Scenario, Subject } from '../types.js' */

/** An expansion of this order takes less time to compute than to fetch, and gives a set within 1% of the true one. */
const FIRST_ORDER = 16;
/** On a slow connection the preview is redone each time this many more orders have come. Chosen by eye. */
const ORDERS_PER_PREVIEW = 5;
/** Past this share of a download, another preview would only delay the true set. Chosen by eye. */
const LAST_PREVIEW_FRACTION = 0.7;
/** The routes of a preview: half the usual number, chosen by eye as enough to show the set's shape. */
const PREVIEW_COUNT = 500;
/** The order of the site's own files, which is the paper's. */
const SITE_ORDER = 30;
/** How often a download's progress is looked at. Chosen by eye, for a smooth bar. */
const POLL_MS = 80;
const CACHE_NAME = 'heteroclinic expansions';

/** @typedef {{ order: number, fraction: number, done: Promise<void> }} Download */

export class Expansions {
  #engine;
  /** @type {Map<string, Download>} */
  #downloads = new Map();
  /** After a failure, no cached copy is trusted. */
  #hasFailed = false;

  /** @param {Engine} engine */
  constructor(engine) {
    this.#engine = engine;
  }

  /**
   * Resolves once the engine holds what a scenario needs.
   * @param {Subject} subject
   * @param {Job} job
   * @param {(rough: Scenario) => void} [preview] Called meanwhile with the same scenario at lower orders.
   */
  async obtain({ scenario, system }, job, preview) {
    const missing = () => ['L1', 'L2'].filter((point) => !this.#engine.holds(scenario, point));
    const { order: wanted = SITE_ORDER } = scenario;
    // At such an order the engine computes what it lacks by itself.
    if (wanted <= FIRST_ORDER || missing().length === 0) return;

    let shown = 0;
    /** @param {number} order */
    const offer = (order) => {
      if (order < shown + ORDERS_PER_PREVIEW || order >= wanted) return;
      shown = order;
      if (order > FIRST_ORDER) this.#engine.usePartialFiles();
      try {
        preview?.({ ...scenario, order, method: 'surface', polish: false, count: PREVIEW_COUNT });
      } catch (error) {
        // A rough series may fail where the full one does not.
        if (!(error instanceof Error && error.name === 'OutOfReachError')) throw error;
      }
    };
    offer(FIRST_ORDER);

    if (system.isPrecomputed && wanted <= SITE_ORDER) {
      await this.#awaitDownloads(missing(), job, offer);
      if (missing().length > 0)
        throw this.#failure(missing()[0], 'the expansion file is of another system, point or order');
    } else {
      for (const point of missing())
        await this.#recallOrCompute(scenario, point, `${system.key}-${point}-${wanted}.hcx`, job);
    }
  }

  /**
   * @param {string[]} points
   * @param {Job} job
   * @param {(order: number) => void} offer
   */
  async #awaitDownloads(points, job, offer) {
    const downloads = points.map((point) => this.#downloads.get(point) ?? this.#download(point));
    const finished = Promise.all(downloads.map(({ done }) => done)).then(() => true);
    const finishesSoon = () => Promise.race([finished, new Promise((resolve) => setTimeout(resolve, POLL_MS, false))]);
    while (!(await finishesSoon())) {
      job.signal.throwIfAborted();
      const fraction = Math.min(...downloads.map((download) => download.fraction));
      job.onProgress({ label: 'Loading the series', fraction });
      if (fraction < LAST_PREVIEW_FRACTION) offer(Math.min(...downloads.map(({ order }) => order)));
    }
  }

  /** @param {string} point */
  #download(point) {
    const read = async () => {
      const url = new URL(`expansions/earth-moon-${point}.hcx`, import.meta.url);
      const response = await fetch(url, { cache: this.#hasFailed ? 'reload' : 'force-cache' });
      if (!response.ok || !response.body) throw new Error(`the expansion file is missing (HTTP ${response.status})`);
      const reader = response.body.getReader();
      const size = Number(response.headers.get('Content-Length'));
      this.#engine.beginFile(point);
      for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        download.order = this.#engine.pushFile(point, piece.value);
        // A compressed file's length says too little, or nothing; then its order is the better guide, as the
        // number of terms grows with the fourth power of that.
        const isPlain = size > 0 && !response.headers.has('Content-Encoding');
        download.fraction = isPlain
          ? download.fraction + piece.value.length / size
          : (download.order / SITE_ORDER) ** 4;
      }
      this.#engine.endFile(point);
    };
    const done = read().catch((error) => {
      throw this.#failure(
        point,
        error.name === 'TypeError' ? 'the download of the expansion file failed or was cut off' : error.message,
      );
    });
    /** @type {Download} */
    const download = { order: 0, fraction: 0, done: done.finally(() => this.#downloads.delete(point)) };
    this.#downloads.set(point, download);
    return download;
  }

  /**
   * @param {string} point
   * @param {string} cause
   */
  #failure(point, cause) {
    this.#hasFailed = true;
    return Object.assign(new Error(`${point}'s series could not be loaded: ${cause}`), { name: 'FileError' });
  }

  /**
   * @param {Scenario} scenario
   * @param {string} point
   * @param {string} name
   * @param {Job} job
   */
  async #recallOrCompute(scenario, point, name, job) {
    // Storage may be missing, full or damaged. That only costs time.
    const store = await globalThis.caches?.open(CACHE_NAME).catch(() => undefined);
    const url = new URL(`../${name}`, import.meta.url);
    try {
      const bytes = await (await store?.match(url))?.arrayBuffer();
      this.#engine.beginFile(point);
      this.#engine.pushFile(point, new Uint8Array(bytes ?? new ArrayBuffer(0)));
      this.#engine.endFile(point);
    } catch {
      const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (this.#engine.expand(scenario, point, job.onProgress));
      await store?.put(url, new Response(bytes)).catch(() => {});
    }
    job.signal.throwIfAborted();
  }
}
