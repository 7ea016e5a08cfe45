// Writes the link to the address bar and the browser's history, no faster than browsers allow. Safari is the strictest:
// it throws after 100 writes in 10 seconds, and older versions after 100 in 30. So a write may be put off, and then
// carries all the changes made meanwhile. The page never waits for it.

/** So many writes may follow each other at once, so that quick clicks each get their entry in the history. */
const BURST = 20;
/** Each time this has passed, one more is allowed. With the burst, that makes at most 95 in 30 seconds. */
const WRITE_INTERVAL_MS = 400;

export class Address {
  #href;
  /** The write that is due. @type {'pushState' | 'replaceState' | undefined} */
  #due;
  /** The timer of a write that has been put off, or 0. */
  #timer = 0;
  /** How many writes were allowed, and when that was counted. */
  #allowance = { writes: BURST, time: 0 };

  /** @param {() => string} href Gives the address that should be shown now. */
  constructor(href) {
    this.#href = href;
  }

  /** Makes a new entry in the history, at once if that is allowed. */
  push() {
    this.#due = 'pushState';
    this.flush();
  }

  /** Changes the present entry, soon. */
  replace() {
    this.#due ??= 'replaceState';
    this.#putOff();
  }

  /** Does the write that is due, at once if that is allowed. */
  flush() {
    if (!this.#due) return;
    const href = this.#href();
    if (href === location.href || this.#tryWrite(this.#due, href)) this.cancel();
    else this.#putOff();
  }

  /** Forgets the write that is due. */
  cancel() {
    clearTimeout(this.#timer);
    this.#timer = 0;
    this.#due = undefined;
  }

  #putOff() {
    if (this.#timer) return;
    this.#timer = window.setTimeout(() => {
      this.#timer = 0;
      this.flush();
    }, WRITE_INTERVAL_MS);
  }

  /**
   * @param {'pushState' | 'replaceState'} method
   * @param {string} href
   */
  #tryWrite(method, href) {
    const time = performance.now();
    const writes = Math.min(BURST, this.#allowance.writes + (time - this.#allowance.time) / WRITE_INTERVAL_MS);
    if (writes < 1) return false;
    this.#allowance = { writes: writes - 1, time };
    try {
      history[method](null, '', href);
      return true;
    } catch {
      // The limit is shared with the page around an iframe, which may have used it up.
      return false;
    }
  }
}
