// What each end of a plan is when the link does not say.

/**
 * For each end: the key that gives its point where its own text does not, and the usual point; and a height in local units, for an
 * orbit that must have one. Those were chosen by eye, as of halos that missions fly.
 */
export const USUAL_ENDS = /** @type {const} */ ({
  departure: { pointKey: 'from', point: 'L2', height: 0.051 },
  arrival: { pointKey: 'to', point: 'L1', height: 0.064 },
});

/** @typedef {keyof typeof USUAL_ENDS} EndKey */

/** @type {EndKey[]} */
export const END_KEYS = ['departure', 'arrival'];

/**
 * An end's usual z amplitude, as a round number of the system's unit.
 * @param {EndKey} key
 * @param {import('../types.js').Backdrop} [backdrop]
 * @param {number} [height] In place of the end's own.
 */
export const usualSize = (key, backdrop, height = USUAL_ENDS[key].height) =>
  String(Number((height * (backdrop?.system.localLength[0] ?? 1)).toPrecision(2)));
