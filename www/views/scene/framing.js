// How much of the system the scene holds, and in which frame. It stays beside the small body for the routes that do, and
// pulls back to both bodies for those that go around the large one, and for the view from the stars. On a mission it follows
// the craft from one to the other.

import { prefersStillness } from '../shared/dom.js';
import { endsOf, flightOf, hasOwnEnergy, nearMembers, timeOf } from './flight.js';
import { pullFor, viewNeeds } from './mission.js';

/** @import { App } from '../shared/dom.js' */

/**
 * @typedef {object} Framing
 * @property {number} spread How much wider than usual the view beside the small body is.
 * @property {number} pull From 0 beside the small body to 1 around both.
 * @property {number} pivot The x of the point that both go round.
 * @property {number} reach How far from there the wide view sees.
 * @property {number} spin How fast the bodies go round in the picture: 0 in the turning frame, and 1 among the stars.
 * @property {number} time The craft's.
 * @property {Float32Array[]} held Curves that the view beside the small body widens for, if it must.
 * @property {number} opening From 1 where a first visit sees both bodies side by side, to 0 at the usual view.
 * @property {number} span The x of the large body.
 */

/** @type {Framing} */
export const USUAL_FRAMING = {
  spread: 1,
  pull: 0,
  pivot: 0,
  reach: 1,
  spin: 0,
  time: 0,
  held: [],
  opening: 0,
  span: 1,
};

/** The view is all the way back by the time that the bodies turn this fast, or they would leave it. Chosen by eye. */
const SPIN_OF_FULL_PULL = 0.25;
/** The wide view holds at least this many times the bodies' distance, which takes in the forbidden ring. */
const LEAST_REACH = 1.2;
const PULL_MS = 700;

/** The farthest that each curve goes from a pivot. @type {WeakMap<Float32Array, number>} */
const reaches = new WeakMap();

/** @type {(curve: Float32Array, pivot: number) => number} */
function reachOf(curve, pivot) {
  let reach = reaches.get(curve) ?? 0;
  if (reach > 0) return reach;
  for (let at = 0; at < curve.length; at += 3) reach = Math.max(reach, Math.hypot(curve[at] - pivot, curve[at + 1]));
  reaches.set(curve, reach);
  return reach;
}

/** What the scene shows besides the set, which the usual view was made to hold. @param {App['model']['parts']} parts */
function heldCurves(parts) {
  const { transfers, flight, real, highlight } = parts;
  const ownFlight = flight?.whole && flight.whole !== 'track' ? undefined : flight?.view;
  const curves = [
    ...endsOf(parts),
    ...nearMembers(parts).map(({ curve }) => curve),
    ...(ownFlight?.burns.map(({ arrow }) => arrow) ?? []),
    ownFlight?.curve,
    ownFlight?.orbit?.curve,
    real?.view?.curve,
    transfers ? undefined : highlight?.orbit,
  ];
  return curves.filter((curve) => curve !== undefined && curve !== null);
}

/**
 * @param {App} app
 * @param {() => void} onMove Called while the view pulls back or closes in by itself.
 * @returns {() => Framing}
 */
export function framer({ link, model }, onMove) {
  const move = { from: 0, to: 0, start: -Infinity };
  let reach = 0;

  /** @param {number} wanted */
  function glideTo(wanted) {
    const share = prefersStillness() ? 1 : Math.min(1, (performance.now() - move.start) / PULL_MS);
    const pull = move.from + (move.to - move.from) * share * share * (3 - 2 * share);
    if (wanted !== move.to) Object.assign(move, { from: pull, to: wanted, start: performance.now() });
    if (pull !== wanted) onMove();
    return pull;
  }

  return () => {
    const { backdrop, picture, flown } = model.parts;
    const large = backdrop?.system.largeBody;
    const { transfers, member } = model.parts;
    const spread = hasOwnEnergy(model.parts) ? 1 : (backdrop?.spread ?? 1);
    const flight = flightOf(model.parts);
    const time = flight ? timeOf(flight, flown) : 0;
    const mission = flight?.budget && viewNeeds(flight, large?.x ?? Infinity);
    const near = { ...USUAL_FRAMING, spread, held: mission ? [mission.near] : heldCurves(model.parts) };
    if (!large) return near;
    const spin = link.value('stars') ?? 0;
    const isWhole = Boolean(model.parts.flight?.whole);
    // Until a whole flight has come, it is taken to leave the small body. A chain never does, and a track seldom.
    const leavesSmallBody = flight
      ? flight.curve.some((coordinate) => Math.abs(coordinate) > backdrop.reach)
      : !['chain', 'track'].includes(model.parts.flight?.whole ?? '');
    const goesAround = Boolean(backdrop.scenario.via) && !member;
    const isAround = isWhole ? leavesSmallBody : goesAround || Boolean(transfers?.list?.reachesLargeBody);
    const curves =
      isWhole || transfers?.list?.reachesLargeBody ? [] : (picture?.curves.map(({ positions }) => positions) ?? []);
    if (flight) curves.push(flight.curve);
    // While a set is on its way, the view stays as it is.
    if (curves.length > 0 || reach === 0) {
      reach = Math.max(
        LEAST_REACH * large.x,
        ...(isAround ? curves.map((curve) => reachOf(curve, large.barycenter)) : []),
      );
    }
    const spinsPull = Math.min(1, spin / SPIN_OF_FULL_PULL);
    const far = mission?.far.find(({ times: [start, end] }) => start <= time && time <= end);
    const wide = far?.pull ?? (flight && transfers?.list?.reachesLargeBody ? pullFor(flight.curve, large.x) : 1);
    // Beside the small body, the view of a mission stays with that even among the stars.
    const pull = mission
      ? glideTo(far ? Math.max(wide, spinsPull) : 0)
      : Math.max(glideTo(isAround ? wide : 0), spinsPull);
    return {
      ...near,
      pull,
      pivot: large.barycenter,
      reach,
      spin,
      time,
      opening: model.parts.opening ?? 0,
      span: large.x,
    };
  };
}
