// Shows the drawer's sections and the controls around the scene that the link asks for, and hides the rest. A new panel adds its
// section to the table here.

import { shownFor, usesSet } from '../../state/panels.js';
import { find, follow } from '../shared/dom.js';
import { headerButtonOf } from './drawer.js';

/** @import { App } from '../shared/dom.js' */

/** Whether each element is shown, by its id. @param {App} app */
function visibility({ link, model }) {
  const { plan, backdrop, stops } = model.parts;
  const view = headerButtonOf(link);
  const shown = shownFor(link);
  const isAround = link.value('view') === 'around';
  const isRefused = Boolean(plan?.refusal);
  const hasFree = usesSet(model.parts);
  const hasWays = hasFree || Boolean(plan?.burn.ends);
  // Whatever fills the scene can be saved, shared and filmed from its own panel.
  const hasFlight = ['ends', 'routes', 'files'].includes(view ?? '') && !shown.figure && hasWays;
  // A date that a link brings along must stay in reach, so that it can be switched off.
  const hasDates = backdrop?.system.hasRealSky || link.value('model') === 'ephemeris';
  return {
    controls:
      shown.energy && (!shown.plan || (plan?.usesEnergy ?? true)) && (shown.flight !== 'mission' || stops?.usesEnergy),
    player: shown.player,
    stars: (shown.stars || (view !== 'tour' && link.value('stars'))) && backdrop?.system.largeBody,
    look: shown.look,
    invitation: !view && link.value('embed') !== '1' && !model.parts.isPresenting,
    drawer: view,
    tour: view === 'tour',
    steps: view === 'tour',
    'explore-kinds': view === 'ends',
    ends: shown.ends && hasFree,
    family: shown.family,
    throw: shown.throw,
    nudge: shown.nudge,
    around: isAround,
    plan: shown.plan,
    found: (shown.plan && !isRefused) || (view === 'files' && shown.ends),
    transfers: shown.plan && !isRefused,
    sky: shown.sky && hasDates && hasWays,
    inspector: view === 'ends' && (shown.ends || isAround),
    files: view === 'files' && !shown.flight,
    export: hasFlight && !shown.throw,
    hall: hasFlight,
    figures: shown.figure,
    'figure-frame': shown.figure,
    settings: view === 'settings',
  };
}

/** @param {App} app */
export function mountSections(app) {
  const { link, model } = app;
  function show() {
    for (const [id, isShown] of Object.entries(visibility(app))) find(`#${id}`).hidden = !isShown;
    const view = headerButtonOf(link);
    find('#drawer').dataset.shows = view ?? '';
    const classes = {
      'has-drawer': view,
      touring: view === 'tour',
      throwing: shownFor(link).throw,
      embedded: link.value('embed') === '1',
    };
    for (const [name, isOn] of Object.entries(classes)) document.body.classList.toggle(name, Boolean(isOn));
  }
  follow(link, show);
  model.watch(['backdrop', 'plan', 'stops', 'isPresenting'], show);
}
