// The bold things in front of the scene's curves: single routes, their burns, the tour's sketch, the names and the craft.
// The model goes in, and one canvas is drawn. Widths are in pixels, and were chosen by eye.

import { arrow, disk, label, stroke } from '../shared/pen.js';
import { flightOf, hasOwnEnergy, hidesSet, selectedRoute, timeOf } from './flight.js';
import { drawMission } from './mission.js';
import { drawNames } from './scenery.js';
import { drawSketch } from './sketch.js';

/** @import { Parts } from '../../state/model.js' */
/** @import { FlightView } from '../../types.js' */
/** @import { Easel } from './camera.js' */

/** Times have seven digits. */
const ROUNDING = 1e-6;
/** Of a track with more burns than this, only the craft's latest has its arrow and its size. */
const FEW_BURNS = 4;
/** A craft's trail is this share of its whole flight long, and fades in so many pieces. */
const TRAIL = { share: 0.12, pieces: 12 };

/**
 * Among the stars, a route with times is drawn as it is flown.
 * @param {Easel} easel
 * @param {{ curve: Float32Array, times?: Float32Array }} route
 * @param {{ color: string, width: number, alpha?: number }} style
 */
function drawRoute({ context, camera, theme }, { curve, times }, style) {
  const place = (/** @type {number} */ index) => camera.place(curve, index, times?.[index]);
  stroke(context, curve.length / 3, place, { ...style, width: style.width * theme.weight });
}

/**
 * A flight from leaving its first orbit to reaching its last. With burns, its first and last coast take the colors of those two.
 * @param {Easel} easel
 * @param {FlightView} flight
 * @param {{ color: string, width: number, alpha?: number }} style
 */
function drawFlight(easel, { curve, times, duration, burns, dates }, style) {
  const first = times.findIndex((time) => time >= 0);
  const last = times.findLastIndex((time) => time <= duration * (1 + ROUNDING));
  const bounds = [first, ...burns.map(({ index }) => index), last + 1];
  for (const [leg, to] of bounds.slice(1).entries()) {
    const coast = { curve: curve.subarray(3 * bounds[leg], 3 * to), times: times.subarray(bounds[leg], to) };
    const color = leg === 0 ? easel.theme.ends[0] : leg === burns.length ? easel.theme.ends[1] : easel.theme.ink;
    // A real flight keeps its one color, which tells it from the ideal one beside it.
    drawRoute(easel, coast, burns.length > 0 && !dates ? { ...style, color } : style);
  }
}

/**
 * A whole flight is long, and crosses itself often. So it is faint where the craft has yet to go, and glows just behind it.
 * @param {Easel} easel
 * @param {FlightView} flight
 * @param {number} flown
 */
export function drawTrail(easel, flight, flown) {
  const { curve, times, duration } = flight;
  const now = timeOf(flight, flown);
  /** @type {(from: number, to: number) => { curve: Float32Array, times: Float32Array }} */
  const between = (from, to) => {
    const first = Math.max(
      0,
      times.findLastIndex((time) => time <= from),
    );
    const last = times.findLastIndex((time) => time <= to) + 1;
    return { curve: curve.subarray(3 * first, 3 * last), times: times.subarray(first, last) };
  };
  drawRoute(easel, flight, { color: easel.theme.soft, width: 1, alpha: 0.5 });
  drawRoute(easel, between(0, now), { color: easel.theme.ink, width: 1.3 });
  const piece = (TRAIL.share * duration) / TRAIL.pieces;
  for (let age = TRAIL.pieces; age > 0; age--) {
    const style = { color: easel.theme.ends[0], width: 3.5, alpha: 1 - (age - 1) / TRAIL.pieces };
    drawRoute(easel, between(now - age * piece, now - (age - 1) * piece), style);
  }
}

/**
 * Its color tells its fate.
 * @param {Easel} easel
 * @param {import('../../types.js').TossView} tossed
 */
function drawTossed(easel, { flight, passes }) {
  drawFlight(easel, flight, { color: passes ? easel.theme.passing : easel.theme.torus, width: 2.5 });
}

/**
 * @param {Easel} easel
 * @param {FlightView['burns'][number]} burn
 * @param {number} time
 */
function drawBurn({ context, camera, theme }, burn, time) {
  const [tail, tip] = [0, 1].map((index) => camera.place(burn.arrow, index, time));
  const along = [tip[0] - tail[0], tip[1] - tail[1]];
  const length = Math.hypot(...along);
  disk(context, tail, 4, { fill: theme.ink, edge: theme.paper });
  // Seen end on, or where the burn is none, there is only the dot.
  if (length > 8) arrow(context, tip, along, length, { color: theme.ink, width: 2.5 * theme.weight });
  const place =
    length > 8 ? [tip[0], tip[1] + Math.sign(along[1] || -1) * theme.em] : [tail[0], tail[1] + 1.4 * theme.em];
  label(context, burn.label, place, {
    color: theme.ink,
    halo: theme.paper,
  });
}

/**
 * Returns its pixels.
 * @param {Easel} easel
 * @param {FlightView} flight
 * @param {number} flown
 */
export function drawCraft({ context, camera, theme }, flight, flown) {
  const { curve, times } = flight;
  const time = timeOf(flight, flown);
  const next = Math.max(
    1,
    times.findIndex((sample) => sample >= time),
  );
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]) || 0;
  const [from, to] = [next - 1, next].map((index) => camera.place(curve, index, times[index]));
  const place = from.map((start, axis) => start + (to[axis] - start) * share);
  disk(context, place, 6 * theme.weight ** 0.5, { fill: theme.ends[0], edge: theme.ink });
  return place;
}

/**
 * @param {Easel} easel
 * @param {Parts} parts
 */
function drawRoutes(easel, parts) {
  const { forecast, hover, highlight, flight, real, thrown, nudged, stage } = parts;
  const { ink, soft, torus } = easel.theme;
  const isTurning = easel.camera.framing.spin === 0;
  const played = flightOf(parts);
  if (played?.budget) return drawMission(easel, played, timeOf(played, parts.flown));
  if (flight?.whole) {
    if (flight.view) drawTrail(easel, flight.view, parts.flown);
    if (real?.view) drawFlight(easel, real.view, { color: torus, width: 1.5 });
    return;
  }
  if (highlight?.orbit && !forecast && !parts.transfers && isTurning) {
    drawRoute(easel, { curve: highlight.orbit }, { color: real?.view ? soft : torus, width: 2.5 });
  }
  if (hover) drawFlight(easel, hover.flight, { color: torus, width: 2 });
  // The orbits at the ends stand still in the turning frame, so among the stars the craft's own way along them is drawn.
  if (played && !isTurning) drawRoute(easel, played, { color: soft, width: 1.5 });

  if (nudged) drawTossed(easel, nudged);
  const ideal = hidesSet(parts) || stage === 'bare' ? flight?.view : selectedRoute(parts);
  if (ideal) drawFlight(easel, ideal, { color: ink, width: 2.5, alpha: thrown ? 0.25 : 1 });
  if (real?.view) drawFlight(easel, real.view, { color: torus, width: 2 });
  if (thrown) drawTossed(easel, thrown);
}

/**
 * Says so if the routes in the scene are not the checked ones. The status line does too, but is not always in sight.
 * @param {Easel} easel
 * @param {Parts} parts
 */
function drawCaveat({ context, theme }, parts) {
  const { forecast, isPreview, stage } = parts;
  if (stage === 'bare' || hidesSet(parts) || !(forecast ? forecast.curves.length : isPreview)) return;
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const place = [width / 2, height - 3.2 * theme.em];
  label(context, forecast ? 'predicted' : 'a preview', place, { color: theme.soft, halo: theme.paper });
}

/**
 * Returns the craft's pixels, if there is one.
 * @param {Easel} easel
 * @param {Parts} parts
 */
export function drawForeground(easel, parts) {
  const { backdrop, sketch, torus, flown, opening = 0 } = parts;
  // A first visit has closed in before it sees one route among the many.
  const flight = opening > 0 ? undefined : flightOf(parts);
  easel.context.font = easel.theme.font;
  if (sketch) drawSketch(easel, sketch, torus, flown);
  if (opening === 0) drawRoutes(easel, parts);
  if (backdrop) {
    const hasWall = !hasOwnEnergy(parts) && !sketch && backdrop.wall.triangles.length > 0;
    drawNames(easel, { system: backdrop.system, hasWall, opening });
  }
  if (opening === 0) drawCaveat(easel, parts);
  // Of a mission only one flight is drawn: on a date, the real one.
  const { burns = [], times = [] } = (flight?.budget ? flight : parts.flight?.view) ?? {};
  const isCrowded = parts.flight?.whole === 'track' && burns.length > FEW_BURNS;
  const latest = flight && burns.findLast(({ index }) => times[index] <= timeOf(flight, flown));
  for (const burn of burns) {
    if (!isCrowded || burn === latest) drawBurn(easel, burn, times[burn.index]);
    else
      disk(easel.context, easel.camera.place(burn.arrow, 0, times[burn.index]), 2.5, {
        fill: easel.theme.ink,
        edge: easel.theme.paper,
      });
  }
  return flight && drawCraft(easel, flight, flown);
}
