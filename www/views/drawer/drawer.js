// The header's buttons, and the drawer that they open.

import { shownFor } from '../../state/tour-steps.js';
import { choiceButtons, find, follow } from '../shared/dom.js';
import { goToStep } from '../tour/tour.js';

const COPIED_MS = 1500;

/** @param {import('../shared/dom.js').App} app */
export function mountDrawer({ link, model }) {
  const drawer = find('#drawer');
  /** The header's button that the link stands for. */
  function present() {
    const view = link.value('view');
    return view === 'scene' ? undefined : view === 'spheres' ? 'ends' : view;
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
  find('#close-drawer').addEventListener('click', close);
  addEventListener('keydown', ({ key }) => key === 'Escape' && present() && close());

  follow(link, () => {
    const [view, shown] = [present(), shownFor(link)];
    const sections = {
      tour: view === 'tour',
      ends: shown.ends,
      routes: shown.routes,
      found: shown.routes || (view === 'files' && shown.ends),
      inspector: view === 'ends',
      files: view === 'files',
      export: ['ends', 'routes', 'files'].includes(view ?? ''),
      figures: shown.figure,
      settings: view === 'settings',
    };
    for (const [id, isShown] of Object.entries(sections)) find(`#${id}`).hidden = !isShown;
    Object.assign(drawer, { hidden: !view }).dataset.shows = view ?? '';
    const classes = { 'has-drawer': view, touring: view === 'tour', embedded: link.value('embed') === '1' };
    for (const [name, isOn] of Object.entries(classes)) document.body.classList.toggle(name, Boolean(isOn));
    find('#open-full', HTMLAnchorElement).href = link.href(['embed']);
  });

  model.watch(['picture'], ({ picture }) => drawer.classList.toggle('past-series', picture?.hasSeries === false));

  const copy = find('#copy-link');
  /** @type {(long: string, short: string) => unknown} */
  const name = (long, short) => ([find('#copy-link span').textContent, copy.dataset.short] = [long, short]);
  copy.addEventListener('click', async () => {
    link.flush();
    try {
      await navigator.clipboard.writeText(link.href());
      name('Copied', '✓');
      setTimeout(() => name('Copy link', 'Link'), COPIED_MS);
    } catch {
      prompt('Copy this link:', link.href());
    }
  });
}
