// The settings panel: the scenario's keys other than the energy, as a form. Each field has the name of its key in the
// link. It shows that key's text and writes it back unchecked, since the engine says what is wrong with a value. The menu of systems
// stands beside the energy too.

import { CLEAR_DIRECTION, CLEAR_SYSTEM } from '../../state/link-keys.js';
import { find, follow } from '../shared/dom.js';

/** What the menus of systems show for a mass ratio that was typed. */
const OWN_SYSTEM = 'own';
/** The keys that a change of each field clears. @type {Record<string, Record<string, undefined>>} */
const OUTDATED_BY = {
  system: CLEAR_SYSTEM,
  'mass-ratio': CLEAR_SYSTEM,
  from: CLEAR_DIRECTION,
  to: CLEAR_DIRECTION,
  crossings: { piece: undefined },
};

/** @param {import('../shared/dom.js').App} app */
export function mountSettings({ link, model }) {
  const form = find('#settings', HTMLFormElement);
  const fields = /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...form.elements, find('#system')]);
  function fill() {
    for (const field of fields) {
      const text = field.name === 'system' && link.text('mass-ratio') ? OWN_SYSTEM : (link.text(field.name) ?? '');
      if (field instanceof HTMLSelectElement) {
        const wanted = text.trim().toLowerCase();
        field.value = [...field.options].find(({ value }) => value.toLowerCase() === wanted)?.value ?? '';
      } else {
        field.value = text;
      }
    }
  }

  form.addEventListener('submit', (event) => event.preventDefault());
  for (const field of fields) {
    field.addEventListener('change', () => {
      link.update({ ...OUTDATED_BY[field.name], [field.name]: field.value.trim() });
    });
  }
  follow(link, fill);
  model.watch(['runtime'], ({ runtime }) => {
    for (const menu of [find('#system'), find('#settings [name=system]')]) {
      const systems = runtime?.catalog.systems.map(
        ([name, title], index) => new Option(title, index === 0 ? '' : name),
      );
      menu.replaceChildren(...(systems ?? []), Object.assign(new Option('Your own', OWN_SYSTEM), { hidden: true }));
    }
    fill();
  });
  model.watch(['picture'], ({ picture }) => {
    find('#search-report').textContent = picture?.set.search ? picture.set.message : '';
  });
}
