// The slider's scale, which is not even: it gives more room to the energies where more happens. The engine sends it as
// stops, each a place on the slider from 0 to 1 and its energy. These functions go from either to the other, linearly
// between the stops.

import { stepOf } from '../../state/tour-steps.js';

/** The columns of a stop. */
const PLACE = 0;
const ENERGY = 1;

/**
 * Reads a table of rising pairs from one column to the other. Past its ends it gives the first or the last row.
 * @param {number[][]} stops
 * @param {{ from: number, to: number }} columns
 * @param {number} value
 */
function interpolate(stops, { from, to }, value) {
  const next = stops.findIndex((stop) => stop[from] >= value);
  if (next < 0) return stops[stops.length - 1][to];
  if (next === 0) return stops[0][to];
  const below = stops[next - 1];
  const above = stops[next];
  return below[to] + ((above[to] - below[to]) * (value - below[from])) / (above[from] - below[from]);
}

/** @type {(stops: number[][], place: number) => number} */
export const energyAt = (stops, place) => interpolate(stops, { from: PLACE, to: ENERGY }, place);

/** @type {(stops: number[][], energy: number) => number} */
export const placeOf = (stops, energy) => interpolate(stops, { from: ENERGY, to: PLACE }, energy);

/**
 * The stops of the slider: the system's, unless a step of the tour narrows them to a stretch that holds the present energy.
 * @param {import('../../state/link.js').Link} link
 * @param {import('../../types.js').Backdrop} backdrop
 */
export function stopsOf(link, { system, energy }) {
  const narrowed = link.value('view') === 'tour' ? stepOf(link.value('step')).energies : undefined;
  if (!narrowed || energy < narrowed[0] || energy > narrowed[1]) return system.slider;
  return narrowed.map((end, place) => [place, end]);
}
