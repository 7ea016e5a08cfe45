// Which flight the craft is on. The scene draws the craft there, and the player tells its time, so both ask here.

/** @import { Parts } from '../../state/model.js' */

/** @import { FlightView } from '../../types.js' */

/** The selected route, or its forecast. @param {Parts} parts */
export const selectedRoute = ({ forecast, forecastRoute, selection }) =>
  forecast ? forecastRoute : (selection?.flight ?? forecastRoute);

/** Whether a panel shows flights of its own in place of the set. @param {Parts} parts */
export const hidesSet = ({ transfers, flight }) => Boolean(transfers ?? flight);

/** Transfers, periodic orbits, missions and tracks have energies of their own, which need not be the slider's. @param {Parts} parts */
export const hasOwnEnergy = ({ transfers, member, stops, flight }) =>
  Boolean(transfers ?? member ?? stops) || flight?.whole === 'track';

/** The orbits at a plan's two ends, while the scene shows those in place of the set. @param {Parts} parts */
export const endsOf = ({ transfers, plan }) => (transfers ? (transfers.list?.orbits ?? plan?.orbits ?? []) : []);

/** The members of a family that stay near the small body, which the view holds. @param {Parts} parts */
export const nearMembers = ({ family }) => family?.members.filter(({ isNear }) => isNear) ?? [];

/** Whether the player grows a picture instead of flying a craft. @param {Parts} parts */
export const isGrowing = ({ sketch }) => Boolean(sketch && !sketch.section);

/** The parts of the model that decide what the player plays. @type {(keyof Parts)[]} */
export const PLAYED_PARTS = [
  'selection',
  'forecast',
  'forecastRoute',
  'transfers',
  'flight',
  'real',
  'thrown',
  'nudged',
  'sketch',
  'stage',
];

/**
 * Whatever single flight is shown; else the selected route.
 * @param {Parts} parts
 */
export function flightOf(parts) {
  const { thrown, nudged, real, flight, stage } = parts;
  if (isGrowing(parts)) return undefined;
  const route = hidesSet(parts) || stage === 'bare' ? undefined : selectedRoute(parts);
  const view = (thrown ?? nudged)?.flight ?? real?.view ?? flight?.view ?? route;
  return view && view.times.length > 1 ? view : undefined;
}

/** The least and the greatest share of a flight that the craft can have flown. @param {FlightView} [flight] */
export function limitsOf(flight) {
  if (!flight) return [0, 1];
  return [flight.times[0] / flight.duration, flight.times[flight.times.length - 1] / flight.duration];
}

/** The craft's time on a flight. @type {(flight: FlightView, flown: number) => number} */
export function timeOf({ times, duration }, flown) {
  return Math.min(Math.max(flown * duration, times[0]), times[times.length - 1]);
}
