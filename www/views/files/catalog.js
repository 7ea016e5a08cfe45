// The table of an opened file of periodic orbits, a page at a time. An orbit within reach has a button that puts
// it in the link, and the page then shows its routes. One with a tube can be made an end of
// transfers. Any other says why not.

import { ORBITS_PER_PAGE } from '../../state/files.js';
import { create, find, follow } from '../shared/dom.js';
import { counted, sentence, spell } from '../shared/text.js';

/** @import { App } from '../shared/dom.js' */

/** @param {App} app */
export function mountCatalog({ link, model, explorer }) {
  /** @param {number} pages */
  const turn = (pages) => explorer.files.turnTo((model.parts.catalog?.start ?? 0) + pages * ORBITS_PER_PAGE);
  find('#catalog-back').addEventListener('click', () => turn(-1));
  find('#catalog-next').addEventListener('click', () => turn(1));

  /** @param {import('../../types.js').CatalogOrbit} orbit */
  function row(orbit) {
    const show = create(
      'button',
      { type: 'button', value: String(orbit.state[0]), onclick: () => explorer.files.visit(orbit) },
      `Show, around ${orbit.point}`,
    );
    const numbers = [
      String(orbit.row),
      orbit.jacobi.toFixed(6),
      Number.isNaN(orbit.period) ? 'unknown' : orbit.period.toFixed(4),
    ].map((text) => create('td', {}, text));
    const corrected = orbit.correction ? [`corrected by ${orbit.correction.toExponential(1).replace('-', '−')}`] : [];
    const remarks = [...corrected, ...orbit.warnings].map((clause) => create('div', {}, sentence(clause)));
    const routes = create('td', { className: 'soft' }, orbit.reason ? sentence(orbit.reason) : show, ...remarks);
    const ends = /** @type {const} */ ([
      ['departure', 'Leave'],
      ['arrival', 'Reach'],
    ]).map(([end, verb]) =>
      create(
        'button',
        {
          type: 'button',
          ariaLabel: `${verb} orbit ${orbit.row} with a burn`,
          onclick: () => explorer.files.takeForTransfer(end, orbit),
        },
        verb,
      ),
    );
    const why = orbit.transfer_reason;
    // One cause often rules out both.
    if (why && orbit.reason?.startsWith(why))
      return create('tr', {}, ...numbers, Object.assign(routes, { colSpan: 2 }));
    const burns = why ? create('td', { className: 'soft' }, sentence(why)) : create('td', {}, ends[0], ' ', ends[1]);
    return create('tr', {}, ...numbers, routes, burns);
  }
  function markChosen() {
    for (const button of find('#catalog tbody').querySelectorAll('button[value]'))
      button.ariaPressed = String(button.getAttribute('value') === String(link.value('orbit')?.[0]));
  }
  model.watch(['catalog'], ({ catalog }) => {
    find('#catalog').hidden = !catalog;
    if (!catalog) return;
    const { name, notes, total, forRoutes, forTransfers, start, orbits } = catalog;
    find('#catalog-title').textContent =
      `${name}: ${counted(total, 'orbit')}, ${spell(forRoutes, 0)} within reach of free routes, ${spell(forTransfers, 0)} with a burn.`;
    find('#catalog-notes').textContent = notes.join(' ');
    find('#catalog tbody').replaceChildren(...orbits.map(row));
    // The first orbit that can be chosen comes into view, just below the heading.
    const body = find('#catalog tbody');
    const first = (body.querySelector('button[value]') ?? body.querySelector('button'))?.closest('tr');
    find('#catalog-rows').scrollTop = first ? first.offsetTop - find('#catalog thead').offsetHeight : 0;
    find('#catalog .row').hidden = total <= ORBITS_PER_PAGE;
    find('#catalog-back', HTMLButtonElement).disabled = start === 0;
    find('#catalog-next', HTMLButtonElement).disabled = start + ORBITS_PER_PAGE >= total;
    markChosen();
  });
  follow(link, markChosen);
}
