// A mission in the scene: its stretches, each in the color of its kind, and when the view must hold both bodies to follow the craft.

import { stroke } from '../shared/pen.js';

/** @import { FlightView } from '../../types.js' */

// These were chosen by eye.
/** A leg is seen with both bodies if it goes beyond this share of their distance, for as long as it is beyond this many local units. */
const FAR_SHARE = 0.3;
const NEAR = 0.21;
/** A flight within this share of the bodies' distance from their midpoint is held by a view that pulls back only so far. */
const BETWEEN = { radius: 0.72, pull: 0.76 };
/** How opaque a stretch is before the craft has flown it, and after. Among the stars it winds around the large body, and is fainter. */
const ALPHA = { ahead: 0.3, behind: 0.85, stay: 0.6, amongStars: 0.35 };
/** Seconds on the screen for a unit of time, and the least and the most for a stay and for any other stretch. */
const PACE = 0.9;
const SECONDS = { stay: [1.5, 4], other: [1.5, 6] };

/** @type {(flight: FlightView, span: number[]) => number[]} The places in its curve of the first and the last point of a span. */
const placesOf = ({ times }, [start, end]) => [
  Math.max(
    0,
    times.findLastIndex((time) => time <= start),
  ),
  Math.max(
    0,
    times.findLastIndex((time) => time <= end * (1 + 1e-6)),
  ),
];

/**
 * How far the view must pull back from the small body to hold a curve that goes to the large one.
 * @param {Float32Array} curve
 * @param {number} span The distance between the bodies.
 */
export function pullFor(curve, span) {
  for (let at = 0; at < curve.length; at += 3) {
    const [x, y, z] = curve.subarray(at, at + 3);
    if (Math.hypot(x - span / 2, y, z) > BETWEEN.radius * span) return 1;
  }
  return BETWEEN.pull;
}

/** @typedef {{ far: { times: number[], pull: number }[], near: Float32Array }} ViewNeeds */

/** @type {WeakMap<FlightView, ViewNeeds>} */
const needs = new WeakMap();

/**
 * The spans of time in which the view must hold both bodies, and the points that it holds otherwise.
 * @param {FlightView} flight
 * @param {number} span The distance between the bodies.
 */
export function viewNeeds(flight, span) {
  const known = needs.get(flight);
  if (known) return known;
  const { curve, times, stretches } = flight;
  const distances = times.map((_, index) => Math.hypot(...curve.subarray(3 * index, 3 * index + 3)));
  /** @type {ViewNeeds['far']} */
  const far = [];
  for (const leg of new Set(stretches.map(({ leg }) => leg))) {
    const own = stretches.filter((stretch) => stretch.leg === leg);
    const [first, last] = placesOf(flight, [own[0].times[0], own[own.length - 1].times[1]]);
    const ofLeg = distances.subarray(first, last + 1);
    if (!ofLeg.some((distance) => distance > FAR_SHARE * span)) continue;
    const isFar = (/** @type {number} */ distance) => distance > NEAR;
    const [leaves, returns] = [first + ofLeg.findIndex(isFar), first + ofLeg.findLastIndex(isFar)];
    far.push({ times: [times[leaves], times[returns]], pull: pullFor(curve.subarray(3 * leaves, 3 * returns), span) });
  }
  const isNear = (/** @type {number} */ time) => far.every(({ times: [start, end] }) => time < start || time > end);
  const found = { far, near: curve.filter((_, at) => isNear(times[Math.floor(at / 3)])) };
  needs.set(flight, found);
  return found;
}

/**
 * How many seconds the whole mission would take to play at its pace of one moment. A long stay goes by quickly.
 * @param {FlightView} flight
 * @param {number} time
 */
export function secondsAt({ stretches, duration }, time) {
  const { kind, times } = stretches.findLast(({ times: [start] }) => start <= time) ?? stretches[0];
  const [least, most] = SECONDS[kind === 'stay' ? 'stay' : 'other'];
  const length = times[1] - times[0];
  return (Math.min(Math.max(PACE * length, least), most) * duration) / length;
}

/**
 * @param {import('./camera.js').Easel} easel
 * @param {FlightView} flight
 * @param {number} now The craft's time.
 */
export function drawMission({ context, camera, theme }, flight, now) {
  const { curve, times, stretches } = flight;
  const colors = { free: theme.passing, coast: theme.ends[0], stay: theme.soft };
  /** @type {(span: number[], color: string, width: number, alpha: number) => void} */
  const draw = (span, color, width, alpha) => {
    const [first, last] = placesOf(flight, span);
    const place = (/** @type {number} */ index) => camera.place(curve, first + index, times[first + index]);
    stroke(context, last + 1 - first, place, { color, alpha, width: width * theme.weight });
  };
  for (const { kind, times: span } of stretches) {
    const isPresent = span[0] <= now && now <= span[1];
    const fading = (kind === 'stay' ? ALPHA.stay : 1) * (camera.framing.spin > 0 && !isPresent ? ALPHA.amongStars : 1);
    const width = kind === 'stay' ? 1 : 2;
    if (now < span[1]) draw([Math.max(now, span[0]), span[1]], colors[kind], width, ALPHA.ahead * fading);
    if (now > span[0]) draw([span[0], Math.min(now, span[1])], colors[kind], width, ALPHA.behind * fading);
  }
}
