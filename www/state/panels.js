// Which panels a link opens. The views ask so as to show themselves, and the explorer asks so as to compute only what
// will be seen. A link goes in; what comes out depends on its view and, in the tour, on its step.

import { WHOLE_FLIGHTS } from '../../pkg/keys.js';
import { hasRealSky, isTransferOrbit, keysOf } from './link-keys.js';
import { STEPS, stepOf } from './tour-steps.js';

/** @import { Link } from './link.js' */

/**
 * What the drawer holds for a link.
 * @param {Link} link
 * @returns {import('./tour-steps.js').Shown}
 */
export function shownFor(link) {
  const view = link.value('view');
  if (view === 'tour') return stepOf(link.value('step')).shows;
  if (view === 'throw') return { stage: 'route', throw: true, nudge: true };
  if (view && WHOLE_FLIGHTS.includes(view)) return { flight: view, sky: hasRealSky(view) };
  if (view === 'ends' || view === 'spheres') return { ends: view };
  if (view === 'routes') return { ends: 'ends', routes: true };
  if (view === 'transfer') return { transfers: true, sky: true };
  if (view === 'sky') return { sky: true };
  if (view === 'files' && link.value('orbit')) return { ends: 'ends' };
  if (view === 'figures') return { figure: link.value('figure') ?? 'portrait' };
  return {};
}

/**
 * The keys that choose free routes, if a panel shows those.
 * @param {Link} link
 */
export function routeQuery(link) {
  const { routes, sky, transfers, flight, stage } = shownFor(link);
  if (!routes && stage !== 'chosen' && !(sky && !transfers && !flight)) return [];
  return link.entries(keysOf('routes')).filter(([, text]) => !isTransferOrbit(text));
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
