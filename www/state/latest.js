// One kind of work, of which only the newest request matters. The caller says again and again what it wants now. If
// that has changed, the work under way is aborted and new work starts; if not, nothing happens. So callers need not
// track what they have already asked for.

export class Latest {
  #key = '';
  #controller = new AbortController();

  /**
   * Starts the work, unless it was last started for the same inputs. Without inputs it only stops.
   * @param {unknown} inputs Compared as JSON.
   * @param {(signal: AbortSignal) => Promise<unknown>} [work]
   * @param {(error: Error) => void} [onError]
   */
  run(inputs, work, onError) {
    const key = inputs ? JSON.stringify(inputs) : '';
    if (key === this.#key) return;
    this.#controller.abort();
    this.#controller = new AbortController();
    this.#key = key;
    if (!key) return;
    const { signal } = this.#controller;
    work?.(signal).catch((error) => {
      if (!signal.aborted) onError?.(error);
    });
  }

  /** Aborts the work under way, if any. */
  stop() {
    this.run(undefined);
  }
}
