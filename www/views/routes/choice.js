// The form that chooses the orbit to leave and the orbit to reach, and limits on the routes between them. An orbit is
// named by its family and by how far it rises out of the plane. The fields write the link's route keys and follow them;
// `list.js` shows what is found.

import { isTransferOrbit } from '../../state/link-keys.js';
import { find, follow, linkField } from '../shared/dom.js';

/**
 * An orbit as the link names it, such as `lissajous:12000`. An irregular one has no name. With fewer digits, a pair
 * at the very edge of those that are joined, as a nearest pair is, may be rounded to one that is not.
 * @param {import('../../types.js').Connection['departure_orbit']} orbit
 */
function orbitText(orbit) {
  if (!orbit || orbit.family === 'irregular') return undefined;
  const [, , zAmplitude] = orbit.amplitudes_km ?? orbit.amplitudes;
  return `${orbit.family}:${Number(zAmplitude.toPrecision(7))}`;
}

/** @param {import('../shared/dom.js').App} app */
export function mountRouteChoice({ link, model }) {
  const form = find('#route-choice', HTMLFormElement);
  form.addEventListener('submit', (event) => event.preventDefault());
  find('#clear-routes').addEventListener('click', () =>
    link.update({ departure: undefined, arrival: undefined, select: undefined }),
  );

  find('#take-orbits').addEventListener('click', () => {
    const { departure_orbit, arrival_orbit } = model.parts.selection?.connection ?? {};
    link.update({ departure: orbitText(departure_orbit), arrival: orbitText(arrival_orbit) });
  });

  for (const key of ['departure', 'arrival']) {
    const family = find(`#${key}-family`, HTMLSelectElement);
    const size = find(`#${key}-size`, HTMLInputElement);
    const needsSize = () => family.value !== '' && !family.value.endsWith('lyapunov');
    const isHalo = () => /^\w+-halo$/.test(family.value);
    /** @param {Event} event */
    function choose({ target }) {
      size.disabled = !needsSize();
      if (isHalo() && target === family) size.value = '';
      const text = needsSize() && size.value.trim() !== '' ? `${family.value}:${size.value.trim()}` : family.value;
      if (needsSize() && !isHalo() && text === family.value) return size.focus();
      // There is one halo at each energy, so its amplitude takes the energy's place.
      const energy = isHalo() && text !== family.value ? { energy: undefined, jacobi: undefined } : {};
      link.update({ ...energy, [key]: text, select: undefined });
    }
    for (const field of [family, size]) field.addEventListener('change', choose);
    /** @type {string | undefined | null} */
    let shown = null;
    follow(link, () => {
      if (link.text(key) === shown) return;
      shown = link.text(key);
      const [familyText = '', sizeText = ''] = shown && !isTransferOrbit(shown) ? shown.toLowerCase().split(':') : [];
      family.value = familyText;
      size.value = sizeText;
      size.disabled = !needsSize();
    });
  }
  for (const key of ['least-altitude', 'longest-flight'])
    linkField(link, find(`#${key}`, HTMLInputElement), key, { select: undefined });
  model.watch(['backdrop'], ({ backdrop }) => {
    for (const field of form.querySelectorAll('input')) {
      const kind = field.id === 'longest-flight' ? 'time' : 'length';
      const [, unit] = backdrop?.system.units[kind] ?? [];
      const axis = field.id.endsWith('size') ? 'z' : '';
      field.placeholder = [axis, unit].filter(Boolean).join(', ');
    }
  });
}
