// The header's buttons, and the drawer that they open beside the scene. A button sets the link's `view`, and the link
// then decides which of the drawer's sections are shown. A new panel adds its section to the table here.

import { isTransferOrbit } from '../../state/link-keys.js';
import { goToStep, shownFor } from '../../state/panels.js';
import { choiceButtons, find, follow } from '../shared/dom.js';

/** @param {import('../shared/dom.js').App} app */
export function mountDrawer({ link }) {
  const drawer = find('#drawer');
  /** The header's button that the link stands for. */
  function present() {
    const view = link.value('view');
    if (view === 'scene') return undefined;
    if (view === 'transfer' || view === 'sky') return 'routes';
    return view === 'spheres' ? 'ends' : view;
  }
  const close = () => link.update({ view: undefined, step: undefined });

  choiceButtons(link, 'nav', 'view', {
    isPressed: (view) => view === present(),
    press(view) {
      if (view === present()) return close();
      if (view === 'tour') goToStep(link, 1);
      else link.update({ view, step: undefined });
      // On a phone the drawer opens below the fold.
      drawer.scrollIntoView({ block: 'nearest' });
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
      'route-kinds': view === 'routes',
      transfers: shown.transfers,
      sky: shown.sky,
      routes: shown.routes,
      found: shown.routes || (view === 'files' && shown.ends),
      inspector: view === 'ends',
      files: view === 'files',
      export: ['ends', 'routes', 'files'].includes(view ?? ''),
      figures: shown.figure,
      settings: view === 'settings',
    };
    for (const [id, isShown] of Object.entries(sections)) find(`#${id}`).hidden = !isShown;
    drawer.hidden = !view;
    drawer.dataset.shows = view ?? '';
    const classes = { 'has-drawer': view, touring: view === 'tour', embedded: link.value('embed') === '1' };
    for (const [name, isOn] of Object.entries(classes)) document.body.classList.toggle(name, Boolean(isOn));
    find('#open-full', HTMLAnchorElement).href = link.href(['embed']);
  });
}
