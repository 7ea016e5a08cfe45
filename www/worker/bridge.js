// The page's side of the worker. A call's name and argument go in, and a promise of its result comes out. Calls wait in
// a queue and can be aborted. If the worker crashes they fail with a `CrashError`, and the next call starts a new
// worker. An idle call is one that nobody waits for: it goes last, gives way to any other and is then begun again, and
// rests while the tab is hidden.

/** @import { Calls } from './calls.js' */
/** @import { News } from '../types.js' */

/**
 * @typedef {object} Call
 * @property {{ call: string, argument: unknown }} message
 * @property {AbortSignal} [signal]
 * @property {boolean} [isIdle]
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
/** With nothing to download, this is long enough. */
const OFFLINE_START_TIMEOUT_MS = 20_000;
/** A busy Firefox now and then never starts a worker, and does start the next. */
const MOST_RESTARTS = 2;
/** A panic on another thread sends no message, so its flag is looked at this often. Chosen by eye. */
const WATCH_INTERVAL_MS = 500;
/** Idle calls wait this long after any other, which is often the first of several. Chosen by eye. */
const IDLE_DELAY_MS = 100;

/**
 * @param {string} name
 * @param {string} message
 */
const namedError = (name, message) => Object.assign(new Error(message), { name });

export class Bridge {
  #restarts = 0;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {ReturnType<Calls['start']>['flags']} */
  #flags;
  /** @type {Call[]} */
  #waiting = [];
  /** @type {Call | undefined} */
  #running;
  /** The timer that idle calls are waiting for, or 0. */
  #idleTimer = 0;
  #onStart;
  #onNotice;
  #onWork;

  /**
   * @param {object} listeners
   * @param {(started: ReturnType<Calls['start']>) => void} listeners.onStart Called for each new worker.
   * @param {(notice: string) => void} listeners.onNotice Called with what the visitor should know, whichever call met it.
   * @param {(isWorking: boolean) => void} listeners.onWork Told whether any call is under way that is not an idle one.
   */
  constructor({ onStart, onNotice, onWork }) {
    this.#onWork = onWork;
    this.#onStart = onStart;
    this.#onNotice = onNotice;
    setInterval(() => {
      if (this.#flags && Atomics.load(this.#flags.panicked, 0)) this.#crash('it met an internal error');
    }, WATCH_INTERVAL_MS);
    document.addEventListener('visibilitychange', () => (document.hidden ? this.#suspendIdle() : this.#advance()));
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} call
   * @param {Parameters<Calls[Name]>[0]} argument
   * @param {Pick<Call, 'signal' | 'onNews' | 'isIdle'>} [options]
   * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>}
   */
  call(call, argument, options = {}) {
    return new Promise((resolve, reject) => {
      const entry = { message: { call, argument }, ...options, resolve, reject };
      options.signal?.addEventListener('abort', () => this.#interrupt(entry));
      this.#waiting.push(entry);
      if (!options.isIdle) this.#suspendIdle();
      this.#advance();
      if (!options.isIdle) this.#onWork(true);
    }).finally(() => {
      // The caller may have a next call to make, so there is no rest until it has had its turn.
      setTimeout(() => this.#onWork([this.#running, ...this.#waiting].some((call) => call && !call.isIdle)));
    });
  }

  /** The place in the queue of the call whose turn it is, or −1. */
  #turn() {
    const urgent = this.#waiting.findIndex((call) => !call.isIdle || call.signal?.aborted);
    const mayIdle = this.#waiting.length > 0 && !this.#idleTimer && !document.hidden;
    return urgent < 0 && mayIdle ? 0 : urgent;
  }

  #suspendIdle() {
    if (!this.#running?.isIdle) return;
    this.#worker?.postMessage({ call: 'abort' });
    if (this.#flags) Atomics.store(this.#flags.cancelled, 0, 1);
  }

  #delayIdle() {
    clearTimeout(this.#idleTimer);
    this.#idleTimer = window.setTimeout(() => {
      this.#idleTimer = 0;
      this.#advance();
    }, IDLE_DELAY_MS);
  }

  #advance() {
    while (!this.#running && this.#turn() >= 0) {
      const worker = this.#worker ?? this.#start();
      const [next] = this.#waiting.splice(this.#turn(), 1);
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
    const timeout =
      this.#restarts < MOST_RESTARTS
        ? setTimeout(() => this.#restart(worker), navigator.onLine ? START_TIMEOUT_MS : OFFLINE_START_TIMEOUT_MS)
        : setTimeout(() => this.#crash('its worker did not start'), START_TIMEOUT_MS);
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

  /** Replaces a worker that has not started. The calls that wait go to the new one. @param {Worker} worker */
  #restart(worker) {
    if (worker !== this.#worker) return;
    this.#restarts += 1;
    this.#stop();
    this.#advance();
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
    if (!call?.isIdle) this.#delayIdle();
    if (call?.signal?.aborted) call.reject(call.signal.reason);
    else if (call?.isIdle && error?.name === 'AbortError') this.#waiting.unshift(call);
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
