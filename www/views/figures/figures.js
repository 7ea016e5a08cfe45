// The figures panel: the paper's figures at the present energy. Its menu sets the link's `figure`, and the engine's
// drawing comes back through the model as SVG text. It is shown as an image, and can be saved as SVG or PNG.

import { shownFor } from '../../state/panels.js';
import { find, follow } from '../shared/dom.js';
import { explain } from '../shared/explain.js';
import { save, savePng } from '../shared/save.js';
import { sentence } from '../shared/text.js';

/** Pixels of a saved PNG for each of the figure's own, which keeps it sharp on a dense screen. */
const PNG_DENSITY = 2;

/** @param {import('../shared/dom.js').App} app */
export function mountFigures({ link, model }) {
  const menu = find('#figure-name', HTMLSelectElement);
  const image = find('#figure', HTMLImageElement);
  const frame = find('#figure-link', HTMLAnchorElement);
  const name = () => shownFor(link).figure ?? '';
  /** @type {string | undefined} */
  let shown;
  const file = () => new Blob([shown ?? ''], { type: 'image/svg+xml' });

  menu.addEventListener('change', () => link.update({ figure: menu.value }));
  follow(link, () => {
    menu.value = name();
  });
  model.watch(['runtime'], ({ runtime }) => {
    const figures = runtime?.catalog.figures ?? [];
    menu.replaceChildren(...figures.map(([key, description]) => new Option(sentence(description).slice(0, -1), key)));
    menu.value = name();
  });

  model.watch(['figure'], ({ figure: { svg, message, isBusy } }) => {
    const isError = message && !isBusy;
    find('#figure-status').textContent = isError ? explain(message) : (message ?? '');
    frame.classList.toggle('stale', Boolean(isBusy));
    frame.hidden = !svg;
    for (const button of ['#save-svg', '#save-png']) find(button, HTMLButtonElement).disabled = !svg || Boolean(isBusy);
    if (!svg || svg === shown) return;
    shown = svg;
    URL.revokeObjectURL(image.src);
    const url = URL.createObjectURL(file());
    frame.href = url;
    image.src = url;
    image.alt = menu.selectedOptions[0]?.text ?? name();
  });

  find('#save-svg').addEventListener('click', () => save(file(), `${name()}.svg`));
  find('#save-png').addEventListener('click', () => {
    savePng(name(), 'white', [
      { image, width: PNG_DENSITY * image.naturalWidth, height: PNG_DENSITY * image.naturalHeight },
    ]);
  });
}
