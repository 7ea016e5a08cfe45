// The selected route in numbers.

import { choiceButtons, create, find } from '../shared/dom.js';

/** @param {import('../shared/dom.js').App} app */
export function mountInspector({ link, model }) {
  const present = () => link.text('select') ?? 'highest';
  choiceButtons(link, '#inspector', 'select', {
    isPressed: (name) => present().startsWith(name),
    // Pressed again, Planar gives the other pole.
    press: (name) =>
      link.update({
        select: { highest: undefined, planar: present() === 'planar' ? 'planar-2' : 'planar', closest: 'closest' }[
          name
        ],
      }),
  });

  model.watch(['selection', 'picture', 'status'], ({ selection, picture, status }) => {
    find('#set-message').textContent = picture?.set.message ?? '';
    // The old rows stay while the next route is computed, so that the panel does not jump.
    if (!selection && status === 'computing') return;
    const rows = selection?.facts.map(({ label, physical, nondimensional }) =>
      create(
        'tr',
        {},
        create('th', { scope: 'row' }, label),
        create('td', {}, physical),
        create('td', {}, nondimensional),
      ),
    );
    const ends = selection?.ends.map((words, side) =>
      create('p', {}, create('strong', {}, side === 0 ? 'Leaves: ' : 'Reaches: '), `${words}.`),
    );
    find('#end-orbits').replaceChildren(...(ends ?? []));
    find('#inspector table').hidden = !rows;
    find('#inspector tbody').replaceChildren(...(rows ?? []));
  });
}
