// A mission's stops: a menu and a size for each, which write the link's `stops`. Here too are the buttons that lead from Plan's two
// ends to a mission, and back.

import { CLEAR_SYSTEM } from '../../state/link-keys.js';
import { STOP_SEPARATOR } from '../../state/missions.js';
import { END_KEYS, USUAL_ENDS, usualSize } from '../../state/usual-ends.js';
import {
  TYPED,
  familyOf,
  placeOptions,
  placeText,
  selectPlace,
  sizeHint,
  splitPlace,
  usualAltitude,
} from '../plan/places.js';
import { create, find, follow } from '../shared/dom.js';

/** @import { App } from '../shared/dom.js' */

const FEWEST_STOPS = 2;
const MOST_STOPS = 8;

/** With other stops, each leg takes its first way again. @type {(link: App['link'], texts: string[]) => void} */
function writeStops(link, texts) {
  const gone = { rows: undefined, paused: undefined, departure: undefined, arrival: undefined, transfer: undefined };
  link.update({ ...gone, view: 'mission', stops: texts.join(STOP_SEPARATOR) });
}

/**
 * Some stops with one more: a low orbit of the small body, or after that a halo. An entry stays the last.
 * @param {string[]} texts
 * @param {import('../../types.js').Backdrop} [backdrop]
 */
function withAnother(texts, backdrop) {
  const kinds = texts.map((text) => splitPlace(text, 'L2', backdrop).kind);
  const place = kinds.at(-1) === ':entry' ? texts.length - 1 : texts.length;
  const added =
    kinds[place - 1] === ':small'
      ? `L1:northern-halo:${usualSize('arrival', backdrop)}`
      : placeText(':small', usualAltitude(':small', backdrop), backdrop);
  return texts.toSpliced(place, 0, added);
}

/**
 * @param {App} app
 * @param {string[]} texts
 * @param {number} index
 */
function stopRow({ link, model }, texts, index) {
  const { backdrop } = model.parts;
  const name = `Stop ${index + 1}`;
  const isOpen = /^L[12]$/i.test(texts[index]);
  const { kind, rest } = splitPlace(isOpen ? `${texts[index]}:` : texts[index], 'L2', backdrop);
  const menu = create('select', { ariaLabel: name }, ...placeOptions(backdrop, index === texts.length - 1));
  selectPlace(menu, kind);
  const field = create('input', {
    ariaLabel: `${name}: its size`,
    value: menu.value === TYPED ? texts[index] : rest,
    placeholder: sizeHint(menu.value, backdrop),
    disabled: !sizeHint(menu.value, backdrop),
    autocomplete: 'off',
    spellcheck: false,
  });
  const write = () => writeStops(link, texts.with(index, placeText(menu.value, field.value.trim(), backdrop)));
  field.addEventListener('change', write);
  menu.addEventListener('change', () => {
    if (menu.value === TYPED) {
      Object.assign(field, { disabled: false, value: texts[index] });
      return field.select();
    }
    const family = familyOf(menu.value);
    const isSized = family?.size === 'amplitude' || family?.size === 'either';
    field.value = isSized ? usualSize('departure', backdrop, family.height) : usualAltitude(menu.value, backdrop);
    write();
  });
  const remove = create('button', {
    type: 'button',
    textContent: '×',
    ariaLabel: `Remove stop ${index + 1}`,
    disabled: texts.length <= FEWEST_STOPS,
    onclick: () => writeStops(link, texts.toSpliced(index, 1)),
  });
  return create('div', {}, create('b', {}, String(index + 1)), menu, field, remove);
}

/** @param {App} app */
export function mountStops(app) {
  const { link, model } = app;
  const list = find('#stops');
  const add = find('#add-stop', HTMLButtonElement);
  let shown = '';
  model.watch(['stops', 'backdrop'], ({ stops, backdrop }) => {
    const wanted = JSON.stringify([stops?.texts, backdrop?.system.key]);
    if (!stops || wanted === shown) return;
    shown = wanted;
    const focused = list.contains(document.activeElement) && document.activeElement?.ariaLabel;
    list.replaceChildren(...stops.texts.slice(0, 2 * MOST_STOPS).map((_, index) => stopRow(app, stops.texts, index)));
    for (const control of list.querySelectorAll('select, input')) {
      if (control instanceof HTMLElement && control.ariaLabel === focused) control.focus();
    }
    add.disabled = stops.texts.length >= MOST_STOPS;
  });
  add.addEventListener('click', () =>
    writeStops(link, withAnother(model.parts.stops?.texts ?? [], model.parts.backdrop)),
  );

  find('#further-stop').addEventListener('click', () => {
    const { plan, backdrop } = model.parts;
    const known = Object.fromEntries(plan?.burn.ends ?? []);
    const ends = END_KEYS.map((key) => {
      const point = link.text(USUAL_ENDS[key].pointKey) ?? USUAL_ENDS[key].point;
      const typed = link.text(key);
      if (!typed) return point;
      const { kind, rest } = splitPlace(typed, point, backdrop);
      return known[key] ?? placeText(kind, rest, backdrop);
    });
    writeStops(link, withAnother(ends, backdrop));
  });
  find('#two-ends').addEventListener('click', () => {
    const [departure, arrival] = (model.parts.stops?.texts ?? []).map((text) => (/^L[12]$/i.test(text) ? '' : text));
    link.update({ view: 'routes', departure, arrival, stops: undefined, rows: undefined, paused: undefined });
  });
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('[data-preset]'))) {
    const stops = button.dataset.preset;
    button.addEventListener('click', () => link.update({ ...CLEAR_SYSTEM, view: 'mission', stops }));
    follow(link, () => {
      button.ariaPressed = String(link.value('view') === 'mission' && link.text('stops') === stops);
    });
  }
}
