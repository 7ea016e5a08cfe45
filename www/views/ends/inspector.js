// The selected route in numbers: its time of flight, its closest approach and so on, and the orbits that it leaves and
// reaches. The engine has already put them in words, so this only fills a table. Its buttons select the highest, the
// closest or a planar route.

import { choiceButtons, create, find } from '../shared/dom.js';

/** The last sentence of a set's message, if it says that no series was used. The page works alike either way. */
const ABOUT_SERIES = / [^.]*, so none was used\.$/;

/**
 * @param {import('../../state/model.js').Parts['selection']} selection
 * @param {string} wanted The route that the link names.
 */
function noteOn(selection, wanted) {
  if (selection?.caveat) return `This route could not be polished: ${selection.caveat}.`;
  if (selection) return 'The selected route is polished to the integrator’s accuracy.';
  if (wanted === 'planar') return 'This set has no planar route.';
  return wanted === 'planar-2' ? 'This set has no second planar route.' : 'No route is selected.';
}

/** @param {import('../shared/dom.js').App} app */
export function mountInspector({ link, model }) {
  const present = () => link.text('select') ?? 'highest';
  choiceButtons(link, '#inspector', 'select', {
    isPressed: (name) => present().startsWith(name),
    press(name) {
      // The highest is the default, and needs no key. Pressed again, Planar gives the other pole.
      if (name === 'highest') link.update({ select: undefined });
      else if (name === 'planar' && present() === 'planar') link.update({ select: 'planar-2' });
      else link.update({ select: name });
    },
  });

  model.watch(['selection', 'picture', 'status'], ({ selection, picture, status }) => {
    find('#set-message').textContent = picture?.set.message.replace(ABOUT_SERIES, '') ?? '';
    // The old rows stay while the next route is computed, so that the panel does not jump.
    if (selection ? selection.orbits.length === 0 : status === 'computing') return;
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
      create(
        'p',
        {},
        create('strong', {}, side === 0 ? 'Leaves: ' : 'Reaches: '),
        `${words.replace(/\b([xyz]) /g, '$1\u00a0')}.`,
      ),
    );
    find('#polish-note').textContent = noteOn(selection, present());
    if (selection?.around)
      ends?.splice(1, 0, create('p', {}, create('strong', {}, 'Between: '), `${selection.around}.`));
    find('#end-orbits').replaceChildren(...(ends ?? []));
    find('#inspector table').hidden = !rows;
    find('#inspector tbody').replaceChildren(...(rows ?? []));
  });
}
