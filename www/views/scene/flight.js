// Which flight the craft is on. The scene draws the craft there, and the player tells its time, so both ask here.

/** @import { Parts } from '../../state/model.js' */

/**
 * Its times are 0 when it leaves one orbit and `duration` when it reaches the other, and may go on past both.
 * @typedef {{ curve: Float32Array, times: Float32Array, duration: number, dates?: string[] }} Flight
 */

/**
 * @param {{ curve: Float32Array, times: Float32Array, whole?: { curve: Float32Array, times: Float32Array } }} [route]
 * @returns {Flight | undefined}
 */
function withStays(route) {
  if (!route || route.times.length < 2) return undefined;
  return { ...route, ...route.whole, duration: route.times[route.times.length - 1] };
}

/** The selected route, or its forecast. @param {Parts} parts */
export const selectedRoute = ({ forecast, forecastRoute, selection }) =>
  forecast ? forecastRoute : (selection ?? forecastRoute);

/** Whether the player grows a picture instead of flying a craft. @param {Parts} parts */
export const isGrowing = ({ sketch, stage }) => Boolean(sketch) || stage === 'filling';

/**
 * Whatever single flight is shown; else the selected route.
 * @param {Parts} parts
 */
export function flightOf(parts) {
  const { journey, thrown, nudged, real, transfers, transfer, stage } = parts;
  if (journey) return withStays(journey.view);
  if (isGrowing(parts)) return undefined;
  const single = thrown ?? nudged ?? real?.view;
  if (single) return withStays(single);
  if (transfers) return withStays(transfer);
  return stage === 'bare' ? undefined : withStays(selectedRoute(parts));
}

/** The least and the greatest share of a flight that the craft can have flown. @param {Flight} [flight] */
export function limitsOf(flight) {
  if (!flight) return [0, 1];
  return [flight.times[0] / flight.duration, flight.times[flight.times.length - 1] / flight.duration];
}

/** The craft's time on a flight. @type {(flight: Flight, flown: number) => number} */
export function timeOf({ times, duration }, flown) {
  return Math.min(Math.max(flown * duration, times[0]), times[times.length - 1]);
}
