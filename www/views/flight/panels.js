// The panel of each command whose answer is a whole flight: a section of `index.html` with `data-flight`. Its fields write the
// link's keys of their names, and it tells the flight stage by stage.

import { create, find, follow, linkField, showNote, writeText } from '../shared/dom.js';
import { shownFor } from '../../state/panels.js';

/** @param {string} sentence */
function itemOf(sentence) {
  const item = create('li');
  writeText(item, sentence);
  return item;
}

/** @param {import('../shared/dom.js').App} app */
export function mountFlightPanels({ link, model }) {
  for (const section of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('[data-flight]'))) {
    const command = section.dataset.flight;
    section.addEventListener('submit', (event) => event.preventDefault());
    // With other limits, a mission's legs have other rows.
    for (const field of /** @type {NodeListOf<HTMLInputElement>} */ (section.querySelectorAll('input[name]')))
      linkField(link, field, field.name, field.name === 'turns' ? {} : { rows: undefined });
    follow(link, () => {
      section.hidden = shownFor(link).flight !== command;
    });

    const note = find(`[data-flight=${command}] p[role]`);
    const story = find(`[data-flight=${command}] ol`);
    model.watch(['flight'], ({ flight }) => {
      const own = flight?.whole === command ? flight : undefined;
      showNote(note, own);
      story.replaceChildren(...(own?.view?.story ?? []).map(itemOf));
    });
  }
}
