// The scenario's other keys, as a form.

import { find, follow } from '../shared/dom.js';

/** @param {string[]} keys */
const without = (...keys) => Object.fromEntries(keys.map((key) => [key, undefined]));
/** What means nothing in another direction, and what nothing in another system. */
const OF_A_DIRECTION = without('crossings', 'select', 'torus', 'orbit', 'departure', 'arrival');
export const OF_A_SYSTEM = {
  ...OF_A_DIRECTION,
  ...without('system', 'mass-ratio', 'length-km', 'time-s', 'radius-km', 'energy', 'jacobi'),
};
/** @type {Record<string, Record<string, undefined>>} */
const OUTDATED_BY = { system: OF_A_SYSTEM, 'mass-ratio': OF_A_SYSTEM, from: OF_A_DIRECTION, to: OF_A_DIRECTION };

/** @param {import('../shared/dom.js').App} app */
export function mountSettings({ link, model }) {
  const form = find('#settings', HTMLFormElement);
  const fields = /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...form.elements]);
  function fill() {
    for (const field of fields) {
      const text = link.text(field.name) ?? '';
      const options = field instanceof HTMLSelectElement ? [...field.options] : undefined;
      field.value = options
        ? (options.find(({ value }) => value.toLowerCase() === text.trim().toLowerCase())?.value ?? '')
        : text;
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
    const options = runtime?.catalog.systems.map(([name, title], index) => new Option(title, index === 0 ? '' : name));
    find('#settings [name=system]').replaceChildren(...(options ?? []));
    fill();
  });
  model.watch(
    ['picture'],
    ({ picture }) => (find('#search-report').textContent = picture?.set.search ? picture.set.message : ''),
  );
}
