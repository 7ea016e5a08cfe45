// The panel of periodic orbits. Its menu and its slider write the link's `place`, and it tells what that orbit is. Its buttons take
// the orbit to Plan.

import { PERIODIC_FAMILIES } from '../plan/places.js';
import { create, find, showNote } from '../shared/dom.js';

/** With another orbit, the craft starts again. */
const UNPAUSED = { paused: undefined };

/** @param {import('../shared/dom.js').App} app */
export function mountFamily({ link, model, explorer }) {
  const menu = find('#family-name', HTMLSelectElement);
  const field = find('#family-place', HTMLInputElement);
  const slider = find('#family-slider', HTMLInputElement);
  menu.append(
    ...PERIODIC_FAMILIES.map(({ key, name }) => new Option(name, key)),
    Object.assign(new Option('No family', ''), { disabled: true, hidden: true }),
  );
  // An energy would pick the member, and another family may have none there.
  menu.addEventListener('change', () =>
    link.update({ ...UNPAUSED, place: menu.value, energy: undefined, jacobi: undefined }),
  );
  field.addEventListener('change', () => link.update({ ...UNPAUSED, place: field.value.trim() }));
  find('#family-choice').addEventListener('submit', (event) => event.preventDefault());

  // The slider keeps its own place while it is in use, since the orbit that is shown lags behind it and stops at Gateway's.
  const isSliding = () => slider === document.activeElement && link.gesture === 'place';
  slider.addEventListener('input', () => explorer.orbits.slide(slider.valueAsNumber));

  for (const end of ['departure', 'arrival']) {
    find(`#family-${end}`).addEventListener('click', () =>
      link.update({
        ...UNPAUSED,
        view: 'routes',
        [end]: model.parts.member?.view?.place,
        place: undefined,
        select: undefined,
        transfer: undefined,
      }),
    );
  }

  model.watch(['member', 'family'], ({ member, family }) => {
    const view = member?.view;
    const typed = link.text('place') ?? '';
    const isOffered = PERIODIC_FAMILIES.some(({ key }) => key === typed);
    menu.value = view?.family ?? family?.key ?? (isOffered ? typed : '');
    if (field !== document.activeElement) field.value = view?.place ?? typed;
    slider.disabled = !family;
    if (view?.position !== undefined && !isSliding()) slider.valueAsNumber = view.position;
    slider.ariaValueText = view?.facts.map((fact) => fact.join(' ')).join(', ') ?? '';

    showNote(find('#family-note'), member);
    find('#family-facts').replaceChildren(
      ...(view?.facts ?? []).map(([label, value]) =>
        create('div', {}, create('dt', {}, label), create('dd', {}, value)),
      ),
    );
    showNote(find('#family-warnings'), { note: view?.warnings.join(' ') ?? '' });
    find('#family-edges').textContent = family?.message ?? '';
    for (const button of find('#family-ends').querySelectorAll('button')) button.disabled = !view;
  });
}
