// The header's buttons, and the drawer that they open beside the scene. A button sets the link's `view`, and the link
// then decides which of the drawer's sections are shown. A new panel adds its section to the table here.

import { WHOLE_FLIGHTS } from '../../../pkg/keys.js';
import { CLEAR_WAY, isTransferOrbit } from '../../state/link-keys.js';
import { goToStep, shownFor } from '../../state/panels.js';
import { choiceButtons, find, follow } from '../shared/dom.js';

/** The views that lie behind a header's button besides its own. @type {Record<string, string>} */
const BUTTON_OF = {
  spheres: 'ends',
  throw: 'ends',
  around: 'ends',
  ...Object.fromEntries(WHOLE_FLIGHTS.map((command) => [command, 'ends'])),
  figures: 'ends',
  transfer: 'routes',
  sky: 'routes',
};

/** @param {import('../shared/dom.js').App} app */
export function mountDrawer({ link, model }) {
  const drawer = find('#drawer');
  /** The header's button that the link stands for. */
  function present() {
    const view = link.value('view');
    return view === 'scene' || !view ? undefined : (BUTTON_OF[view] ?? view);
  }
  const close = () => link.update({ view: undefined, step: undefined });

  choiceButtons(link, 'nav', 'view', {
    isPressed: (view) => view === present(),
    press(view) {
      if (view === present()) return close();
      if (view === 'tour') goToStep(link, 0);
      else link.update({ view, step: undefined });
      // On a phone the drawer opens below the fold.
      drawer.scrollIntoView({ block: 'nearest' });
    },
  });
  choiceButtons(link, '#explore-kinds', 'view', {
    isPressed: (view) => view === link.value('view')?.replace('spheres', 'ends'),
    press(view) {
      // A whole flight finds its own way between the points. What stays in the plane is seen from above.
      const hasOtherWay = WHOLE_FLIGHTS.includes(view) && link.text('via');
      const { camera } = find(`#explore-kinds [data-view=${view}]`).dataset;
      link.update({ ...(hasOtherWay && CLEAR_WAY), ...(camera && { camera }), view });
    },
  });
  choiceButtons(link, '#route-kinds', 'view', {
    isPressed: (view) => view === link.value('view'),
    press(view) {
      // A transfer's orbits mean nothing to the other two, nor theirs to it.
      const foreign = link
        .entries(['departure', 'arrival'])
        .filter(([, text]) => isTransferOrbit(text) !== (view === 'transfer'));
      link.update({ ...Object.fromEntries(foreign.map(([key]) => [key, undefined])), view, transfer: undefined });
    },
  });
  find('#close-drawer').addEventListener('click', close);
  addEventListener('keydown', ({ key }) => {
    if (key === 'Escape' && present()) close();
  });

  follow(link, () => {
    const view = present();
    const shown = shownFor(link);
    const sections = {
      tour: view === 'tour',
      ends: shown.ends,
      'explore-kinds': view === 'ends',
      throw: shown.throw,
      nudge: shown.nudge,
      around: link.value('view') === 'around',
      // Whatever fills the scene can be shared and filmed from its own panel.
      hall: ['ends', 'routes', 'files'].includes(view ?? '') && !shown.figure,
      'route-kinds': view === 'routes',
      transfers: shown.transfers,
      sky: shown.sky,
      routes: shown.routes,
      found: shown.routes || (view === 'files' && shown.ends),
      inspector: view === 'ends' && (shown.ends || link.value('view') === 'around'),
      files: view === 'files',
      export: ['ends', 'routes', 'files'].includes(view ?? '') && !shown.figure && !shown.throw,
      figures: shown.figure,
      settings: view === 'settings',
    };
    for (const [id, isShown] of Object.entries(sections)) find(`#${id}`).hidden = !isShown;
    drawer.hidden = !view;
    drawer.dataset.shows = view ?? '';
    const classes = {
      'has-drawer': view,
      touring: view === 'tour',
      throwing: shown.throw,
      embedded: link.value('embed') === '1',
    };
    for (const [name, isOn] of Object.entries(classes)) document.body.classList.toggle(name, Boolean(isOn));
    find('#open-full', HTMLAnchorElement).href = link.href(['embed']);
  });

  // The first screen does without the choice of frame, and so does a step that has no craft.
  function offerStars() {
    const { stage, sketch } = shownFor(link);
    const hasCraft = !sketch && stage !== 'bare' && stage !== 'filling';
    const isWanted = link.value('stars') || (present() && hasCraft);
    find('#stars').hidden = !isWanted || !model.parts.backdrop?.system.largeBody;
  }
  follow(link, offerStars);
  model.watch(['backdrop'], offerStars);
}
