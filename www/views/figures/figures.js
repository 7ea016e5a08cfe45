// The paper's figures, as the engine draws them.

import { shownFor } from '../../state/tour-steps.js';
import { find, follow, sentence } from '../shared/dom.js';
import { save, savePng } from '../shared/save.js';

const PNG_DENSITY = 2;

/** @param {import('../shared/dom.js').App} app */
export function mountFigures({ link, model }) {
  const [menu, image, frame] = [
    find('#figure-name', HTMLSelectElement),
    find('#figure', HTMLImageElement),
    find('#figure-link', HTMLAnchorElement),
  ];
  const name = () => shownFor(link).figure ?? '';
  /** @type {string | undefined} */
  let shown;
  const file = () => new Blob([shown ?? ''], { type: 'image/svg+xml' });

  menu.addEventListener('change', () => link.update({ figure: menu.value }));
  follow(link, () => (menu.value = name()));
  model.watch(['runtime'], ({ runtime }) => {
    menu.replaceChildren(
      ...(runtime?.catalog.figures.map(([key, description]) => new Option(sentence(description).slice(0, -1), key)) ??
        []),
    );
    menu.value = name();
  });

  model.watch(['figure'], ({ figure: { svg, message, isBusy } }) => {
    find('#figure-status').textContent = message ? (isBusy ? message : sentence(message)) : '';
    frame.classList.toggle('stale', Boolean(isBusy));
    frame.hidden = !svg;
    for (const button of ['#save-svg', '#save-png']) find(button, HTMLButtonElement).disabled = !svg || Boolean(isBusy);
    if (!svg || svg === shown) return;
    shown = svg;
    URL.revokeObjectURL(image.src);
    image.src = frame.href = URL.createObjectURL(file());
    image.alt = menu.selectedOptions[0]?.text ?? name();
  });

  find('#save-svg').addEventListener('click', () => save(file(), `${name()}.svg`));
  find('#save-png').addEventListener('click', () => {
    savePng(name(), 'white', [
      { image, width: PNG_DENSITY * image.naturalWidth, height: PNG_DENSITY * image.naturalHeight },
    ]);
  });
}
