// The routes that were found between chosen orbits, or nearest to an imported one. The model's highlight goes in, and a
// message and a table come out. Each row has a button that selects its route.

import { create, find, follow } from '../shared/dom.js';
import { markCount } from '../shared/marks.js';
import { sentence } from '../shared/text.js';

/** @import { App } from '../shared/dom.js' */

const HINT =
  'Click an orbit or a halo in either portrait to see where it leads, and one in each for the routes between them. The chart shows the pairs that are joined: click a dot, then As selected.';

/** Routes this close on the section are the same one. A round value, well above the shooting tolerance of 1e-10. */
const SAME_ROUTE = 1e-6;

/** @param {App} app */
function message({ link, model }) {
  const note = model.parts.highlightNote;
  if (note) return note.endsWith('…') ? note : sentence(note);
  return link.value('view') === 'routes' ? HINT : '';
}

/** @param {App} app */
export function mountRouteList(app) {
  const { link, model, explorer } = app;
  const body = find('#found tbody');

  /**
   * @param {import('../../types.js').Highlight['rows'][number]} route
   * @param {number} index
   */
  function row({ key, cells, crossings, exact }, index) {
    // A route with more crossings is on another set.
    const onclick = () =>
      crossings ? link.update({ crossings: String(crossings), select: key.join('_') }) : explorer.choose({ near: key });
    const button = create(
      'button',
      { type: 'button', ariaLabel: `Select route ${index + 1}`, onclick },
      String(index + 1),
    );
    const numbers = cells.map((cell) => create('td', {}, cell.replace(/ km$/, '\u00a0km')));
    return create('tr', {}, create('td', {}, button, exact ? ' exact' : ''), ...numbers);
  }

  function draw() {
    const { highlight, selection } = model.parts;
    find('#found-message').textContent = message(app);
    // Only a whole list is worth reading.
    const rows = highlight && highlight.rows.length === markCount(highlight.marks) ? highlight.rows : [];
    find('#found table').hidden = rows.length === 0;
    // Rows that have not changed are kept, so that a button keeps the focus.
    if (body.dataset.rows !== JSON.stringify(rows)) {
      body.dataset.rows = JSON.stringify(rows);
      body.replaceChildren(...rows.map(row));
    }
    for (const [index, button] of body.querySelectorAll('button').entries()) {
      const isSelected =
        selection && rows[index].key.every((value, at) => Math.abs(value - selection.key[at]) < SAME_ROUTE);
      button.ariaPressed = String(Boolean(isSelected));
    }
  }
  model.watch(['highlight', 'highlightNote', 'picture', 'selection'], draw);
  follow(link, draw);
}
