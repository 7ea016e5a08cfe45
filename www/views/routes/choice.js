// Choosing the orbits to leave and to reach, and the routes between them.

import { MARK } from '../shared/colors.js';
import { create, find, follow, sentence } from '../shared/dom.js';

const HINT =
  'Click an orbit in either portrait to see where it leads, and one in each for the routes between them. The chart shows the pairs that are joined: click a dot, then As selected.';

/** @param {import('../shared/dom.js').App} app */
export function mountRoutes({ link, model, explorer }) {
  const form = find('#route-choice', HTMLFormElement);
  form.addEventListener('submit', (event) => event.preventDefault());
  find('#clear-routes').addEventListener('click', () =>
    link.update({ departure: undefined, arrival: undefined, select: undefined }),
  );

  find('#take-orbits').addEventListener('click', () => {
    const { departure_orbit, arrival_orbit } = model.parts.selection?.connection ?? {};
    const [departure, arrival] = [departure_orbit, arrival_orbit].map((orbit) =>
      orbit && orbit.family !== 'irregular'
        ? `${orbit.family}:${Number((orbit.amplitudes_km ?? orbit.amplitudes)[2].toPrecision(6))}`
        : undefined,
    );
    link.update({ departure, arrival });
  });

  for (const key of ['departure', 'arrival']) {
    const [family, size] = [find(`#${key}-family`, HTMLSelectElement), find(`#${key}-size`, HTMLInputElement)];
    const needsSize = () => family.value !== '' && !family.value.endsWith('lyapunov');
    function choose() {
      size.disabled = !needsSize();
      if (needsSize() && size.value.trim() === '') return size.focus();
      link.update({ [key]: needsSize() ? `${family.value}:${size.value.trim()}` : family.value, select: undefined });
    }
    for (const field of [family, size]) field.addEventListener('change', choose);
    /** @type {string | undefined | null} */
    let shown = null;
    follow(link, () => {
      if (link.text(key) === shown) return;
      shown = link.text(key);
      [family.value = '', size.value = ''] = shown?.toLowerCase().split(':') ?? [];
      size.disabled = !needsSize();
    });
  }
  for (const key of ['least-altitude', 'longest-flight']) {
    const field = find(`#${key}`, HTMLInputElement);
    field.addEventListener('change', () => link.update({ [key]: field.value.trim(), select: undefined }));
    follow(link, () => field === document.activeElement || (field.value = link.text(key) ?? ''));
  }
  model.watch(['backdrop'], ({ backdrop }) => {
    for (const field of form.querySelectorAll('input')) {
      const unit = backdrop?.system.units[field.id === 'longest-flight' ? 'time' : 'length'][1];
      field.placeholder = [field.id.endsWith('size') && 'z', unit].filter(Boolean).join(', ');
    }
  });

  function drawList() {
    const { highlight, highlightNote, picture, selection } = model.parts;
    const hint =
      picture?.hasSeries === false
        ? 'Orbits can be chosen only where the series reach. Here only the limits apply.'
        : HINT;
    const usual = link.value('view') === 'routes' ? hint : '';
    find('#found-message').textContent = highlightNote?.endsWith('…')
      ? highlightNote
      : highlightNote
        ? sentence(highlightNote)
        : usual;
    // Only a whole list is worth reading.
    const rows = highlight && highlight.rows.length * MARK === highlight.marks.length ? highlight.rows : [];
    find('#found table').hidden = rows.length === 0;
    const body = find('#found tbody');
    if (body.dataset.rows !== JSON.stringify(rows)) {
      body.dataset.rows = JSON.stringify(rows);
      const row = (/** @type {(typeof rows)[0]} */ { key, cells }, /** @type {number} */ index) => {
        const button = create(
          'button',
          { type: 'button', ariaLabel: `Select route ${index + 1}`, onclick: () => explorer.choose({ near: key }) },
          String(index + 1),
        );
        return create(
          'tr',
          {},
          create('td', {}, button),
          ...cells.map((cell) => create('td', {}, cell.replace(/ km$/, '\u00a0km'))),
        );
      };
      body.replaceChildren(...rows.map(row));
    }
    body.querySelectorAll('button').forEach((button, index) => {
      button.ariaPressed = String(
        rows[index].key.every((value, at) => Math.abs(value - (selection?.key[at] ?? NaN)) < 1e-6),
      );
    });
  }
  model.watch(['highlight', 'highlightNote', 'picture', 'selection'], drawList);
  follow(link, drawList);
}
