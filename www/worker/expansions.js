// Gets the engine its expansions: the site's own files, or else ones that it computes and keeps.

/** @import { Engine, Job, Scenario, Subject } from '../types.js' */

/** An expansion of this order takes less time to compute than to fetch, and gives a set within 1% of the true one. */
const FIRST_ORDER = 16;
/** On a slow connection the preview is redone each time this many more orders have come. */
const ORDERS_PER_PREVIEW = 5;
const PREVIEW_COUNT = 500;
const SITE_ORDER = 30;
const POLL_MS = 80;
const KEPT = 'heteroclinic expansions';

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
    while (!(await Promise.race([finished, new Promise((resolve) => setTimeout(resolve, POLL_MS))]))) {
      job.signal.throwIfAborted();
      const fraction = Math.min(...downloads.map((download) => download.fraction));
      job.onProgress({ label: 'Loading the series', fraction });
      if (fraction < 0.7) offer(Math.min(...downloads.map(({ order }) => order)));
    }
  }

  /** @param {string} point */
  #download(point) {
    const read = async () => {
      const url = new URL(`expansions/earth-moon-${point}.hcx`, import.meta.url);
      const response = await fetch(url, { cache: this.#hasFailed ? 'reload' : 'force-cache' });
      if (!response.ok || !response.body) throw new Error(`the expansion file is missing (HTTP ${response.status})`);
      const [reader, size] = [response.body.getReader(), Number(response.headers.get('Content-Length'))];
      this.#engine.beginFile(point);
      for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        download.order = this.#engine.pushFile(point, piece.value);
        // A compressed file's length says too little, or nothing; then its order is the better guide.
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
    const [store, url] = [
      await globalThis.caches?.open(KEPT).catch(() => undefined),
      new URL(`../${name}`, import.meta.url),
    ];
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
