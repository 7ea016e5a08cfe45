// A mission's budget: a row for each leg as it is found, with a menu of its other ways, and the sums. On a date it has the real figures.
// While legs are sought, a button stops the search, and then lets it go on.

import { create, find, linkField } from '../shared/dom.js';
import { explain } from '../shared/explain.js';

/** @import { Budget } from '../../types.js' */
/** @import { App } from '../shared/dom.js' */

/** @type {(className: string, ...cells: (Node | string)[]) => HTMLTableRowElement} */
const tableRow = (className, ...cells) => create('tr', { className }, ...cells.map((cell) => create('td', {}, cell)));

/** @type {(className: string, cell: Node) => HTMLTableRowElement} */
const wideRow = (className, cell) => create('tr', { className }, create('td', { colSpan: 3 }, cell));

/**
 * @param {App} app
 * @param {Budget} budget
 * @param {number} index
 */
function rowsOfLeg({ link, model }, { legs }, index) {
  const { way, ends, burns, cost, time, isFree, row, rows, stay, failure } = legs[index];
  const title = create('div', {}, create('b', {}, `${index + 1} → ${index + 2} `));
  if (!way) {
    const waiting = model.parts.isStopped ? 'not sought yet' : 'searching…';
    title.append(failure ? `cannot be built. ${explain(failure)}` : waiting);
    return [wideRow(failure ? 'failed' : 'soft', title)];
  }
  title.append(isFree || !burns.includes('+') ? way : `${way}: ${burns}`);
  const kind = isFree ? 'free' : 'coast';
  const lines = [tableRow(kind, title, cost, time)];
  if (rows.length > 1) {
    const options = rows.map(
      (words, place) => new Option(`Way ${place + 1}: ${words}`, String(place + 1), false, place + 1 === row),
    );
    const menu = create('select', { ariaLabel: `The way of leg ${index + 1}` }, ...options);
    menu.addEventListener('change', () => {
      const taken = legs.map((leg) => String(leg.row || 1));
      link.update({ rows: taken.with(index, menu.value).join('_'), paused: undefined });
    });
    lines.push(wideRow(`${kind} ways`, menu));
  }
  if (stay) lines.push(tableRow('stay', `stays on ${ends[1]}`, '', stay));
  return lines;
}

/** @param {App} app */
export function mountBudget(app) {
  const { link, model } = app;
  const table = find('#budget');
  const stop = find('#stop-mission', HTMLButtonElement);
  linkField(link, find('#mission [name=burns]', HTMLSelectElement), 'burns', { rows: undefined });
  stop.addEventListener('click', () => model.set({ isStopped: !model.parts.isStopped }));

  // Another way for one leg may leave the next with fewer than its row needs.
  const reset = find('#first-ways');
  reset.addEventListener('click', () => link.update({ rows: undefined }));

  model.watch(['flight', 'real', 'isStopped'], ({ flight, real, isStopped }) => {
    const own = flight?.whole === 'mission' ? flight : undefined;
    const budget = own && (real?.view?.budget ?? own.view?.budget ?? own.budget);
    stop.hidden = !own || Boolean(own.view ?? own.isError);
    reset.hidden = !own?.isError || !link.text('rows');
    stop.textContent = isStopped ? 'Go on' : 'Stop';
    Object.assign(find('#mission-progress'), { hidden: stop.hidden || isStopped, value: own?.progress?.fraction ?? 0 });
    table.hidden = !budget;
    if (!budget) return;
    // Progress comes often, and must not close a menu that is open.
    const wanted = JSON.stringify([budget, isStopped]);
    if (table.dataset.shows === wanted) return;
    table.dataset.shows = wanted;
    const focused = table.contains(document.activeElement) && document.activeElement?.ariaLabel;
    find('#budget tbody').replaceChildren(...budget.legs.flatMap((_, index) => rowsOfLeg(app, budget, index)));
    [...table.querySelectorAll('select')].find((menu) => menu.ariaLabel === focused)?.focus();
    const isWhole = budget.legs.every(({ failure }) => !failure);
    const sum = `${isWhole ? 'In all' : 'What is flown'}${real?.view ? ', on that date' : ''}`;
    find('#budget tfoot').replaceChildren(...(budget.totals ? [tableRow('', sum, ...budget.totals)] : []));
  });
}
