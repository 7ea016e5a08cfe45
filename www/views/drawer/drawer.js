// The header's buttons, which open the drawer beside the scene or below it. A button sets the link's `view`, and `sections.js` then
// shows what that asks for.

import { WHOLE_FLIGHTS } from '../../../pkg/keys.js';
import { CLEAR_WAY } from '../../state/link-keys.js';
import { PLAN_VIEWS, goToStep } from '../../state/panels.js';
import { choiceButtons, find, follow } from '../shared/dom.js';

/** @import { App } from '../shared/dom.js' */

const EXPLORE_VIEWS = ['ends', 'spheres', 'orbit', 'throw', 'around', ...WHOLE_FLIGHTS, 'figures'];

/** The header's button that a link stands for, by its view. @param {App['link']} link */
export function headerButtonOf(link) {
  const view = link.value('view') ?? 'scene';
  if (PLAN_VIEWS.includes(view) || view === 'mission') return 'routes';
  if (view === 'track') return 'files';
  if (EXPLORE_VIEWS.includes(view)) return 'ends';
  return view === 'scene' ? undefined : view;
}

/** @param {App} app */
export function mountDrawer({ link }) {
  /** A pause belongs to the flight of the view that is left. @param {string} [view] */
  const opening = (view) => ({ view, step: undefined, paused: undefined });
  const lastPlanView = () => (link.text('stops') ? 'mission' : link.text('transfer') ? 'transfer' : 'routes');
  const close = () => link.update(opening());

  choiceButtons(link, 'nav', 'view', {
    isPressed: (view) => view === headerButtonOf(link),
    press(view) {
      if (view === headerButtonOf(link)) close();
      else if (view === 'tour') goToStep(link, 0);
      // Plan opens on the way that was last chosen.
      else link.update(opening(view === 'routes' ? lastPlanView() : view));
    },
  });
  choiceButtons(link, '#explore-kinds', 'view', {
    isPressed: (view) => view === link.value('view')?.replace('spheres', 'ends'),
    press(view) {
      // A whole flight finds its own way between the points. What stays in the plane is seen from above.
      const hasOtherWay = WHOLE_FLIGHTS.includes(view) && link.text('via');
      const { camera } = find(`#explore-kinds [data-view=${view}]`).dataset;
      link.update({ ...(hasOtherWay && CLEAR_WAY), ...(camera && { camera }), ...opening(view) });
    },
  });
  find('#take-tour').addEventListener('click', () => goToStep(link, 0));
  for (const button of ['#close-drawer', '#close-tour']) find(button).addEventListener('click', close);
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape' && headerButtonOf(link)) close();
  });

  let opened = '';
  follow(link, () => {
    find('#open-full', HTMLAnchorElement).href = link.href(['embed']);
    // Another panel or step is read from its top.
    const panel = [headerButtonOf(link), link.text('step')].join();
    if (panel !== opened) for (const scroller of ['#sheet', '#drawer']) find(scroller).scrollTop = 0;
    opened = panel;
  });
}
