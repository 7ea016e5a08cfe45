// The table of an opened file of periodic orbits, searched and sorted, a page at a time. An orbit within reach has a button that puts
// it in the link, and the page then shows its routes. One with a tube can be made an end of
// transfers. Any other says why not.

import { create, find, follow } from '../shared/dom.js';
import { counted, sentence, spell } from '../shared/text.js';

/** @import { App } from '../shared/dom.js' */

/** @param {App} app */
export function mountCatalog({ link, model, explorer }) {
  /** @param {number} pages */
  function turn(pages) {
    const listing = model.parts.catalog?.listing;
    if (listing) explorer.files.list({ start: listing.start + pages * listing.count });
  }
  find('#catalog-back').addEventListener('click', () => turn(-1));
  find('#catalog-next').addEventListener('click', () => turn(1));
  const search = find('#catalog-search', HTMLInputElement);
  search.addEventListener('input', () => explorer.files.list({ search: search.value, start: 0 }));
  const sorters = /** @type {const} */ (['row', 'jacobi', 'period']).map((sort) => ({
    sort,
    button: find(`#catalog [data-sort=${sort}]`),
  }));
  for (const { sort, button } of sorters) {
    button.addEventListener('click', () => {
      const listing = model.parts.catalog?.listing;
      explorer.files.list({ sort, isDescending: listing?.sort === sort && !listing.isDescending, start: 0 });
    });
  }

  /** @param {import('../../types.js').CatalogOrbit} orbit */
  function row(orbit) {
    const show = create(
      'button',
      { type: 'button', value: String(orbit.state[0]), onclick: () => explorer.files.visit(orbit) },
      `Free routes, ${orbit.point}`,
    );
    const numbers = [
      String(orbit.row),
      orbit.jacobi.toFixed(6),
      Number.isNaN(orbit.period) ? 'unknown' : orbit.period.toFixed(4),
    ].map((text) => create('td', {}, text));
    const corrected = orbit.correction ? [`corrected by ${orbit.correction.toExponential(1).replace('-', '−')}`] : [];
    const named = orbit.name ? [orbit.name] : [];
    const remarks = [...named, ...corrected, ...orbit.warnings].map((clause) => create('div', {}, sentence(clause)));
    const ends = /** @type {const} */ ([
      ['departure', 'Leave'],
      ['arrival', 'Reach'],
    ]).map(([end, verb]) =>
      create(
        'button',
        {
          type: 'button',
          ariaLabel: `${verb} orbit ${orbit.row}`,
          onclick: () => explorer.files.takeForTransfer(end, orbit),
        },
        verb,
      ),
    );
    const why = orbit.transfer_reason;
    // One cause often rules out both kinds of way.
    const isSaid = why && orbit.reason?.startsWith(why);
    const reasons = [orbit.reason, isSaid ? undefined : why].flatMap((reason) =>
      reason ? [create('div', {}, sentence(reason))] : [],
    );
    const buttons = create('div', { className: 'row' }, ...(orbit.reason ? [] : [show]), ...(why ? [] : ends));
    return create('tr', {}, ...numbers, create('td', { className: 'soft' }, buttons, ...reasons, ...remarks));
  }
  function markChosen() {
    for (const button of find('#catalog tbody').querySelectorAll('button[value]'))
      button.ariaPressed = String(button.getAttribute('value') === String(link.value('orbit')?.[0]));
  }
  model.watch(['catalog'], ({ catalog }) => {
    find('#catalog').hidden = !catalog;
    if (!catalog) return;
    const { name, notes, total, forRoutes, forTransfers, listing, matches, orbits } = catalog;
    const { start, count } = listing;
    if (search !== document.activeElement) search.value = listing.search;
    for (const { sort, button } of sorters) {
      const order = listing.isDescending ? 'descending' : 'ascending';
      /** @type {HTMLElement} */ (button.parentElement).ariaSort = sort === listing.sort ? order : null;
    }
    find('#catalog-count').textContent =
      matches > 0
        ? `${spell(start + 1, 0)}–${spell(start + orbits.length, 0)} of ${spell(matches, 0)}`
        : 'No orbit matches.';
    find('#catalog-title').textContent =
      `${name}: ${counted(total, 'orbit')}, ${spell(forRoutes, 0)} within reach of free routes, ${spell(forTransfers, 0)} with burns.`;
    find('#catalog-notes').textContent = notes.join(' ');
    find('#catalog tbody').replaceChildren(...orbits.map(row));
    // In the file's own order, the first orbit that can be chosen comes into view, just below the heading.
    const body = find('#catalog tbody');
    const first = (body.querySelector('button[value]') ?? body.querySelector('button'))?.closest('tr');
    find('#catalog-rows').scrollTop =
      first && listing.sort === 'row' ? first.offsetTop - find('#catalog thead').offsetHeight : 0;
    for (const button of ['#catalog-back', '#catalog-next']) find(button).hidden = matches <= count;
    find('#catalog-back', HTMLButtonElement).disabled = start === 0;
    find('#catalog-next', HTMLButtonElement).disabled = start + count >= matches;
    markChosen();
  });
  follow(link, markChosen);
}
