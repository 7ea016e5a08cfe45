// The scenario's other keys, as a form.

import { find, follow } from './dom.js';

/** An energy means nothing in another system, nor a number of crossings in another direction. */
const PLACE = { energy: undefined, jacobi: undefined, crossings: undefined };
/** @type {Record<string, Record<string, undefined>>} */
const OUTDATED_BY = {
  system: { ...PLACE, 'mass-ratio': undefined },
  'mass-ratio': { ...PLACE, system: undefined },
  from: { crossings: undefined },
  to: { crossings: undefined },
};

/** @param {import('./dom.js').App} app */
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
      const outdated =
        field.name in OUTDATED_BY ? { ...OUTDATED_BY[field.name], select: undefined, torus: undefined } : {};
      link.update({ ...outdated, [field.name]: field.value.trim() });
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
