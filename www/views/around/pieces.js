// The panel of the routes around the large body. Its buttons choose the way, and one resonance among those that were found. A table
// gives the orbit that each traced piece of the set flies, and its buttons keep one piece alone.

import { CLEAR_WAY } from '../../state/link-keys.js';
import { choiceButtons, create, find } from '../shared/dom.js';
import { spell } from '../shared/text.js';

/** @type {(range: number[], decimals: number) => string} */
const fromTo = (range, decimals) => [...new Set(range.map((value) => value.toFixed(decimals)))].join('–');

/** @param {import('../shared/dom.js').App} app */
export function mountPieces({ link, model }) {
  choiceButtons(link, '#ways', 'via', {
    isPressed: (via) => via === (link.text('via') ?? ''),
    press: (via) => link.update({ ...CLEAR_WAY, via, camera: via && 'xy' }),
  });
  const crossings = find('#around-crossings', HTMLSelectElement);
  crossings.addEventListener('change', () =>
    link.update({ crossings: crossings.value, resonance: undefined, piece: undefined, select: undefined }),
  );

  model.watch(['picture', 'status'], ({ picture, status, backdrop }) => {
    const { pieces = [], resonances = [], message = '' } = (status === 'ready' && picture?.set) || {};
    const chosen = backdrop?.scenario.resonance;
    crossings.value = link.text('crossings') ?? '';
    find('#around-choice').hidden = !backdrop?.scenario.via;
    find('#around-note').textContent = backdrop?.scenario.via ? message : '';
    const buttons = ['', ...resonances].map((resonance) => {
      const onclick = () =>
        link.update({ resonance, piece: undefined, crossings: String(picture?.set.crossings), select: undefined });
      const ariaPressed = String(resonance === (chosen ?? ''));
      return create('button', { type: 'button', onclick, ariaPressed }, resonance || 'All');
    });
    find('#resonances').replaceChildren(...(resonances.length > 0 ? buttons : []));

    const only = backdrop?.scenario.piece;
    const rows = pieces.map(({ resonance, semimajor_axis, eccentricity, inclination_deg, status }, index) => {
      const number = String(only ?? index + 1);
      const onclick = () => link.update({ piece: only ? undefined : number, select: undefined });
      const title = only ? 'Show all the pieces' : 'Show only this piece';
      const name = create(
        'button',
        { type: 'button', onclick, title, ariaPressed: String(Boolean(only)) },
        `${number} · ${resonance}`,
      );
      const cells = [
        fromTo(semimajor_axis, 3),
        fromTo(eccentricity, 3),
        `up to ${spell(inclination_deg[1], 1)}°`,
        status,
      ];
      return create('tr', {}, create('th', { scope: 'row' }, name), ...cells.map((cell) => create('td', {}, cell)));
    });
    find('#around tbody').replaceChildren(...rows);
    find('#pieces').hidden = rows.length === 0;
  });
}
