// One kind of work, of which only the newest request matters.

export class Latest {
  #key = '';
  #controller = new AbortController();

  /**
   * Starts the work, unless it was last started for the same inputs. Without inputs it only stops.
   * @param {unknown} inputs
   * @param {(signal: AbortSignal) => Promise<unknown>} [work]
   * @param {(error: Error) => void} [onError]
   */
  run(inputs, work, onError) {
    const key = (inputs && JSON.stringify(inputs)) || '';
    if (key === this.#key) return;
    this.#controller.abort();
    const { signal } = (this.#controller = new AbortController());
    this.#key = /** @type {string} */ (key);
    if (key) work?.(signal).catch((error) => signal.aborted || onError?.(error));
  }
}
