// The page's side of the worker. A call's name and argument go in, and a promise of its result comes out. Calls wait in
// a queue and can be aborted. If the worker crashes they fail with a `CrashError`, and the next call starts a new
// worker.

/** @import { Calls } from './calls.js' */
/** @import { News } from '../types.js' */

/**
 * @typedef {object} Call
 * @property {{ call: string, argument: unknown }} message
 * @property {AbortSignal} [signal]
 * @property {(news: News) => void} [onNews]
 * @property {(result: any) => void} resolve
 * @property {(error: Error) => void} reject
 */

/** The errors that the engine throws on purpose. After any other, its memory cannot be trusted. */
const EXPECTED = ['InputError', 'OutOfReachError', 'FileError', 'FailedError', 'AbortError'];
/**
 * Without shared memory, the only way to stop a computation is to end its worker, and its series are lost with it. So
 * one that ends within this time is waited for. Chosen by eye.
 */
const PATIENCE_MS = 2500;
/** Chosen by eye, to be long enough for the engine to arrive over a slow connection. */
const START_TIMEOUT_MS = 60_000;
/** A panic on another thread sends no message, so its flag is looked at this often. Chosen by eye. */
const WATCH_INTERVAL_MS = 500;

/**
 * @param {string} name
 * @param {string} message
 */
const namedError = (name, message) => Object.assign(new Error(message), { name });

export class Bridge {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {ReturnType<Calls['start']>['flags']} */
  #flags;
  /** @type {Call[]} */
  #waiting = [];
  /** @type {Call | undefined} */
  #running;
  #onStart;
  #onNotice;

  /**
   * @param {object} listeners
   * @param {(started: ReturnType<Calls['start']>) => void} listeners.onStart Called for each new worker.
   * @param {(notice: string) => void} listeners.onNotice Called with what the visitor should know, whichever call met it.
   */
  constructor({ onStart, onNotice }) {
    this.#onStart = onStart;
    this.#onNotice = onNotice;
    setInterval(() => {
      if (this.#flags && Atomics.load(this.#flags.panicked, 0)) this.#crash('it met an internal error');
    }, WATCH_INTERVAL_MS);
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} call
   * @param {Parameters<Calls[Name]>[0]} argument
   * @param {Pick<Call, 'signal' | 'onNews'>} [options]
   * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>}
   */
  call(call, argument, options = {}) {
    return new Promise((resolve, reject) => {
      const entry = { message: { call, argument }, ...options, resolve, reject };
      options.signal?.addEventListener('abort', () => this.#interrupt(entry));
      this.#waiting.push(entry);
      this.#advance();
    });
  }

  #advance() {
    while (!this.#running && this.#waiting.length > 0) {
      const worker = this.#worker ?? this.#start();
      const next = /** @type {Call} */ (this.#waiting.shift());
      if (next.signal?.aborted) {
        next.reject(next.signal.reason);
      } else {
        if (this.#flags) Atomics.store(this.#flags.cancelled, 0, 0);
        this.#running = next;
        worker.postMessage(next.message);
      }
    }
  }

  #start() {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      // A worker that has been ended may still report an error.
      if (worker === this.#worker) this.#crash(event.message || 'its worker could not be loaded');
    };
    const timeout = setTimeout(() => this.#crash('its worker did not start'), START_TIMEOUT_MS);
    /** @param {ReturnType<Calls['start']>} started */
    const resolve = (started) => {
      clearTimeout(timeout);
      this.#flags = started.flags;
      this.#onStart(started);
    };
    this.#waiting.unshift({
      message: { call: 'start', argument: undefined },
      resolve,
      reject: () => clearTimeout(timeout),
    });
    this.#worker = worker;
    return worker;
  }

  /** @param {{ news?: News, result?: unknown, error?: { name: string, message: string } }} reply */
  #receive({ news, result, error }) {
    const call = this.#running;
    if (news) {
      if (news.notice) this.#onNotice(news.notice);
      else if (!call?.signal?.aborted) call?.onNews?.(news);
      return;
    }
    if (error && !EXPECTED.includes(error.name)) return this.#crash(error.message);
    this.#running = undefined;
    if (call?.signal?.aborted) call.reject(call.signal.reason);
    else if (error) call?.reject(namedError(error.name, error.message));
    else call?.resolve(result);
    this.#advance();
  }

  /** @param {Call} call */
  #interrupt(call) {
    if (call !== this.#running) return;
    this.#worker?.postMessage({ call: 'abort' });
    if (this.#flags) {
      Atomics.store(this.#flags.cancelled, 0, 1);
      return;
    }
    setTimeout(() => {
      if (call !== this.#running) return;
      this.#stop();
      call.reject(call.signal?.reason);
      this.#advance();
    }, PATIENCE_MS);
  }

  /** @param {string} cause */
  #crash(cause) {
    const lost = [this.#running, ...this.#waiting.splice(0)];
    this.#stop();
    for (const call of lost) call?.reject(namedError('CrashError', `The computation stopped: ${cause}`));
  }

  #stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#flags = undefined;
    this.#running = undefined;
  }
}
