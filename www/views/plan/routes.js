// The free routes between the plan's two ends, or nearest to an imported orbit. The model's highlight goes in, and a
// message and a table come out. Each row has a button that selects its route.

import { create, find, showNote } from '../shared/dom.js';
import { explain } from '../shared/explain.js';
import { markCount } from '../shared/marks.js';

/** @import { App } from '../shared/dom.js' */

const HINT = 'The scene shows those of this energy. Choose an orbit above, or pick one in either map below.';

/** Routes this close on the section are the same one. A round value, well above the shooting tolerance of 1e-10. */
const SAME_ROUTE = 1e-6;

/** @param {App['model']['parts']} parts */
function news({ highlightNote, plan, isPlanning, picture, forecast, status }) {
  if (highlightNote?.isError || highlightNote?.note.endsWith('…')) return highlightNote;
  if (highlightNote) return { note: explain(highlightNote.note) };
  if (!plan || isPlanning) return undefined;
  if (!plan.free.ends) return { note: plan.free.reason };
  if (status === 'computing' || forecast) return { note: 'Waiting for the routes of this energy…' };
  if (!picture) return { note: 'None were sought: this energy has no set of routes.' };
  return { note: picture.count ? HINT : 'None at this energy.' };
}

/** @param {App} app */
export function mountRouteList({ link, model, explorer }) {
  const body = find('#found tbody');

  /**
   * @param {import('../../types.js').Highlight['rows'][number]} route
   * @param {number} index
   */
  function row({ key, cells, crossings, exact }, index) {
    function onclick() {
      // The scene may be showing a transfer.
      if (link.value('view') === 'transfer') link.update({ view: 'routes', transfer: undefined, paused: undefined });
      // A route with more crossings is on another set.
      if (crossings) link.update({ crossings: String(crossings), select: key.join('_') });
      else explorer.choose({ near: key });
    }
    const button = create(
      'button',
      { type: 'button', ariaLabel: `Select route ${index + 1}`, onclick },
      String(index + 1),
    );
    const numbers = cells.map((cell) => create('td', {}, cell.replace(/ km$/, '\u00a0km')));
    return create('tr', {}, create('td', {}, button, exact ? ' exact' : ''), ...numbers);
  }

  function draw() {
    const { highlight, selection, transfers } = model.parts;
    showNote(find('#found-message'), news(model.parts));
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
      button.ariaPressed = String(Boolean(isSelected && !transfers));
    }
  }
  model.watch(
    ['highlight', 'highlightNote', 'picture', 'selection', 'plan', 'isPlanning', 'transfers', 'status'],
    draw,
  );
}
