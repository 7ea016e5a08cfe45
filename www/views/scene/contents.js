// The scene's thin curves: the set's routes, the orbits at the ends of the selected one, and whatever is chosen. The model and the
// link go in, and a list for a painter comes out, in the order in which it is drawn.

import { coloring, css, ramp, theme } from '../shared/colors.js';
import { endsOf } from './flight.js';

/** @import { RouteCurve } from '../../types.js' */
/** @import { Curve } from './curves.js' */

/** How opaque each kind of curve is. Chosen by eye, so that a bundle shows its depth and chosen routes stand out. */
const ALPHA = {
  orbit: 0.7,
  family: 0.38,
  route: 0.42,
  routeBehindChosen: 0.08,
  manyChosen: 0.5,
  fewChosen: 1,
  torus: 0.7,
};
/** Up to so many chosen routes can be told apart when opaque. Chosen by eye. */
const FEW_ROUTES = 20;
/** A set that is taller than this, in local units, covers the orbits at its ends, so its routes fade as it grows. Chosen by eye. */
const TALLEST_RIBBON = 0.085;
/** Of a family's large members, which would hide the rest, only those this near the chosen one's position are drawn. Chosen by eye. */
const NEIGHBORS = 0.12;
/** The place of the z amplitude among a curve's values. */
const HEIGHT = 2;

/** @param {import('../shared/dom.js').App} app */
export function curvesOf({ link, model }) {
  const { backdrop, picture, forecast, selection, torus, highlight, transfers, real, flight, stage, sketch, family } =
    model.parts;
  const colors = theme();
  // They stand still in the turning frame, and mean nothing among the stars.
  const presence = 1 - (link.value('stars') ?? 0) ** 0.5;
  /** @type {Curve[]} */
  const curves = [];
  /** @type {(positions: Float32Array, color: string, alpha: number) => void} */
  const add = (positions, color, alpha) => {
    curves.push({ positions, color, alpha: alpha * presence, width: colors.weight });
  };
  const departure = flight?.whole === 'chain' && !flight.view && model.parts.reach?.view?.orbit;
  if (departure) add(departure, colors.ends[0], ALPHA.orbit);
  if (flight?.view?.orbit) add(flight.view.orbit.curve, colors.ends[1], 1);
  if (!backdrop || flight?.whole || stage === 'bare' || presence === 0 || model.parts.opening === 1) return curves;
  if (model.parts.member) {
    const chosen = model.parts.member.view?.position ?? Infinity;
    const alpha = real?.view ? ALPHA.routeBehindChosen : ALPHA.family;
    for (const { curve, position, isNear } of family?.members ?? []) {
      if (isNear || Math.abs(position - chosen) < NEIGHBORS) add(curve, css(ramp(position)), alpha);
    }
    return curves;
  }
  if (transfers) {
    for (const [side, positions] of endsOf(model.parts).entries()) if (positions) add(positions, colors.ends[side], 1);
    return curves;
  }

  const routes = forecast?.curves.length === 0 ? undefined : (forecast ?? picture);
  const property = routes && coloring(routes, link);
  /** @type {(some: RouteCurve[], alpha: number) => void} */
  const addRoutes = (some, alpha) => {
    for (const curve of some) add(curve.positions, css(ramp(property?.fractionOfCurve(curve) ?? 0)), alpha);
  };
  if (routes && !stage) {
    const height = routes.properties[HEIGHT].range[1] / backdrop.system.localLength[0];
    const fading = backdrop.scenario.via ? 1 : Math.min(1, (TALLEST_RIBBON / height) ** 1.7);
    const isBehind = !forecast && (highlight?.curves.length || real?.view);
    addRoutes(routes.curves, Math.max(ALPHA.routeBehindChosen, isBehind ? 0 : ALPHA.route * fading));
  }
  // Everything else belongs to the energy that the slider has left.
  if (forecast || sketch) return curves;
  for (const [side, positions] of (selection?.orbits ?? []).entries()) add(positions, colors.ends[side], ALPHA.orbit);
  if (highlight) addRoutes(highlight.curves, highlight.curves.length > FEW_ROUTES ? ALPHA.manyChosen : ALPHA.fewChosen);
  if (torus) add(torus.curve, colors.torus, ALPHA.torus);
  return curves;
}
