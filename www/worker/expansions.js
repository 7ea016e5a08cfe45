// Gets the engine its expansions: the power series that describe the orbits around L1 and L2, from which every route
// starts. A scenario goes in, and the call returns once the engine holds both. Those of the Earth and the Moon are
// downloaded from the site, with rougher previews on the way. Any others are computed, and kept in the browser's cache.
// So are the site's own when their file is refused or damaged: computing gives the same series, only later.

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

/**
 * @typedef {object} Download
 * @property {number} order
 * @property {number} fraction
 * @property {Promise<string | undefined>} done Gives the cause, if it failed.
 */

const openStore = () => globalThis.caches?.open(CACHE_NAME).catch(() => undefined);

/**
 * The address under which a computed expansion is kept.
 * @param {Subject} subject
 * @param {string} point
 */
const storedUrl = ({ scenario, system }, point) =>
  new URL(`../${system.key}-${point}-${scenario.order ?? SITE_ORDER}.hcx`, import.meta.url);

export class Expansions {
  #engine;
  /** @type {Map<string, Download>} */
  #downloads = new Map();
  /** Idle work may meet the same fault again, but the visitor is told once. */
  #hasToldOfFault = false;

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
  async obtain(subject, job, preview) {
    const { scenario, system } = subject;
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

    const isOnSite = system.isPrecomputed && wanted <= SITE_ORDER;
    for (const point of missing()) {
      if (!(isOnSite && this.#downloads.has(point))) await this.#recall(subject, point);
    }
    if (isOnSite && missing().length > 0) {
      const causes = await this.#awaitDownloads(missing(), job, offer);
      if (missing().length > 0 && !this.#hasToldOfFault) {
        this.#hasToldOfFault = true;
        const cause = causes.find(Boolean) ?? 'the expansion file is of another system, point or order';
        const points = missing().join(' and ');
        job.tell({ notice: `The series of ${points} could not be loaded, so your browser computes them (${cause}).` });
      }
    }
    for (const point of missing()) {
      job.signal.throwIfAborted();
      await this.#compute(subject, point, job);
    }
    job.signal.throwIfAborted();
  }

  /**
   * Returns how each download ended.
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
    return Promise.all(downloads.map(({ done }) => done));
  }

  /** @param {string} point */
  #download(point) {
    /** @type {Download} */
    const download = { order: 0, fraction: 0, done: Promise.resolve(undefined) };
    download.done = this.#read(point, download, 'force-cache')
      // The fault may have been the connection's, or lie in a cached copy.
      .catch(() => this.#read(point, download, 'reload'))
      .then(
        () => undefined,
        (error) => (error.name === 'TypeError' ? 'the download failed or was cut off' : error.message),
      )
      .finally(() => this.#downloads.delete(point));
    this.#downloads.set(point, download);
    return download;
  }

  /**
   * Feeds the engine the site's file of a point, as it arrives.
   * @param {string} point
   * @param {Download} download Is told how far it has come.
   * @param {RequestCache} cache
   */
  async #read(point, download, cache) {
    const response = await fetch(new URL(`expansions/earth-moon-${point}.hcx`, import.meta.url), { cache });
    if (!response.ok || !response.body) throw new Error(`the host does not serve their file: HTTP ${response.status}`);
    const reader = response.body.getReader();
    const size = Number(response.headers.get('Content-Length'));
    // A compressed file's length says too little, or nothing; then its order is the better guide, as the
    // number of terms grows with the fourth power of that.
    const isPlain = size > 0 && !response.headers.has('Content-Encoding');
    let received = 0;
    this.#engine.beginFile(point);
    try {
      for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        received += piece.value.length;
        download.order = this.#engine.pushFile(point, piece.value);
        download.fraction = isPlain ? received / size : (download.order / SITE_ORDER) ** 4;
      }
      this.#engine.endFile(point);
    } catch (error) {
      reader.cancel().catch(() => {});
      const isPage = response.headers.get('Content-Type')?.startsWith('text/html');
      throw isPage ? new Error('the host sends a web page in place of their file') : error;
    }
  }

  /**
   * Gives the engine an expansion that was computed at an earlier visit, if there is one.
   * @param {Subject} subject
   * @param {string} point
   */
  async #recall(subject, point) {
    try {
      const kept = await (await openStore())?.match(storedUrl(subject, point));
      if (!kept) return;
      const bytes = new Uint8Array(await kept.arrayBuffer());
      this.#engine.beginFile(point);
      this.#engine.pushFile(point, bytes);
      this.#engine.endFile(point);
    } catch {
      // Storage may be missing or damaged. That only costs time.
    }
  }

  /**
   * @param {Subject} subject
   * @param {string} point
   * @param {Job} job
   */
  async #compute(subject, point, job) {
    const bytes = /** @type {Uint8Array<ArrayBuffer>} */ (this.#engine.expand(subject.scenario, point, job.onProgress));
    const store = await openStore();
    await store?.put(storedUrl(subject, point), new Response(bytes)).catch(() => {});
  }
}
