// Which panels a link opens. The views ask so as to show themselves, and the explorer asks so as to compute only what
// will be seen. A link goes in; what comes out depends on its view and, in the tour, on its step.

import { WHOLE_FLIGHTS } from '../../pkg/keys.js';
import { hasRealSky, keysOf } from './link-keys.js';
import { STEPS, stepOf } from './tour-steps.js';
import { END_KEYS } from './usual-ends.js';

/** @import { Link } from './link.js' */

/** The controls around the scene that most panels have. */
const CONTROLS = { energy: true, player: true, stars: true, look: true };
/** The views of Plan. They differ only in which way is chosen: a free route, a transfer, or a route with a date. */
export const PLAN_VIEWS = ['routes', 'transfer', 'sky'];

/**
 * What the drawer holds for a link, and which controls stand around the scene.
 * @param {Link} link
 * @returns {import('./tour-steps.js').Shown}
 */
export function shownFor(link) {
  const view = link.value('view') ?? 'scene';
  if (view === 'tour') return stepOf(link.value('step')).shows;
  if (view === 'orbit') return { ...CONTROLS, energy: false, family: true, sky: true };
  if (view === 'throw') return { ...CONTROLS, stage: 'route', throw: true, nudge: true };
  if (view === 'track') return { ...CONTROLS, energy: false, flight: view };
  if (WHOLE_FLIGHTS.includes(view)) return { ...CONTROLS, flight: view, sky: hasRealSky(view) };
  if (view === 'ends' || view === 'spheres') return { ...CONTROLS, ends: view };
  if (PLAN_VIEWS.includes(view)) return { ...CONTROLS, plan: true, ends: 'ends', sky: true };
  if (view === 'files') return { ...CONTROLS, energy: false, ends: link.value('orbit') && 'ends' };
  if (view === 'figures') return { energy: true, figure: link.value('figure') ?? 'portrait' };
  return { ...CONTROLS, stars: view === 'around' };
}

/**
 * The keys of one of the plan's searches, once it is known that there is something to search.
 * @param {Link} link
 * @param {import('./model.js').Parts} parts
 * @param {'free' | 'burn'} search
 * @returns {[string, string][] | undefined}
 */
export function searchKeys(link, { plan, isPlanning }, search) {
  const ends = isPlanning ? undefined : plan?.[search].ends;
  const limits = keysOf(search === 'free' ? 'routes' : 'transfer').filter(
    (key) => !END_KEYS.some((end) => end === key),
  );
  return ends && [...ends, ...link.entries(limits)];
}

/** Whether the set is of use. It is not to a plan that seeks no free routes. @param {import('./model.js').Parts} parts */
export const usesSet = ({ plan }) => !plan || Boolean(plan.free.ends);

/**
 * Whether the set must be computed. The panels of periodic orbits, chains, missions and tracks do without, and so does a Plan that has no use for it.
 * @param {Link} link
 * @param {import('./model.js').Parts} parts
 */
export function needsSet(link, parts) {
  const { family, plan, flight } = shownFor(link);
  return !family && !['chain', 'mission', 'track'].includes(flight ?? '') && (!plan || usesSet(parts));
}

/**
 * Opens a step of the tour.
 * @param {Link} link
 * @param {number} place From 0. Past the last step, the tour ends.
 */
export function goToStep(link, place) {
  if (place >= STEPS.length) link.replace({});
  else if (place >= 0) link.replace({ ...STEPS[place].link, view: 'tour', step: String(STEPS[place].number) });
}
