// The plan's form: where to leave, where to arrive, and limits on the ways between. Its fields write the link's keys and follow
// them. `routes.js` and `transfers.js` list what is found, and `sky.js` gives the chosen way a date.

import { shownFor } from '../../state/panels.js';
import { END_KEYS, USUAL_ENDS, usualSize } from '../../state/usual-ends.js';
import { find, follow, linkField, showNote } from '../shared/dom.js';
import {
  TYPED,
  familyOf,
  placeOptions,
  placeText,
  selectPlace,
  sizeHint,
  splitPlace,
  usualAltitude,
} from './places.js';

/** @import { App } from '../shared/dom.js' */

/** With other ends or limits, the first way is chosen again. */
const UNCHOSEN = { select: undefined, transfer: undefined, paused: undefined };
/** What means nothing between other points. */
const OF_THE_POINTS = {
  crossings: undefined,
  via: undefined,
  resonance: undefined,
  piece: undefined,
  torus: undefined,
};

/**
 * An orbit as the link names it, such as `lissajous:12000`. An irregular one has no name. With fewer digits, a pair
 * at the very edge of those that are joined, as a nearest pair is, may be rounded to one that is not.
 * @param {import('../../types.js').Connection['departure_orbit']} orbit
 */
function orbitText(orbit) {
  if (!orbit || orbit.family === 'irregular') return undefined;
  if (orbit.family.endsWith('lyapunov')) return orbit.family;
  const [, , zAmplitude] = orbit.amplitudes_km ?? orbit.amplitudes;
  return `${orbit.family}:${Number(zAmplitude.toPrecision(7))}`;
}

/**
 * @param {App} app
 * @param {import('../../state/usual-ends.js').EndKey} key
 */
function mountEnd({ link, model }, key) {
  const { pointKey, point: usualPoint } = USUAL_ENDS[key];
  const menu = find(`#${key}-family`, HTMLSelectElement);
  const field = find(`#${key}-size`, HTMLInputElement);
  const sizeKind = () => familyOf(menu.value)?.size;
  // A way around the large body has points of its own.
  const setPoint = () =>
    link.text(pointKey) ?? (link.text('via') && model.parts.backdrop?.scenario[pointKey]) ?? usualPoint;
  /** The end that the fields show. While it stays, they keep what is being typed. */
  let shown = '';
  /** The bodies that the menu names. @type {string | undefined | null} */
  let named = null;

  function showField() {
    field.placeholder = sizeHint(menu.value, model.parts.backdrop);
    field.disabled = !field.placeholder;
    field.classList.toggle('whole', menu.value === TYPED);
  }

  function choose() {
    const [point, family] = menu.value.split(':');
    const size = field.value.trim();
    // With no size, an end is an orbit of the set, whose point is a key of its own. For the others, the plan says where the set must lie.
    const isOfSet = menu.value !== TYPED && point !== '' && size === '' && !familyOf(menu.value)?.height;
    const text = isOfSet ? family : placeText(menu.value, size, model.parts.backdrop);
    const moved = { ...OF_THE_POINTS, [pointKey]: isOfSet && point !== usualPoint ? point : undefined };
    link.update({ ...UNCHOSEN, ...(point !== setPoint() && moved), view: 'routes', orbit: undefined, [key]: text });
  }
  field.addEventListener('change', choose);
  menu.addEventListener('change', () => {
    showField();
    if (menu.value === TYPED) {
      shown = '';
      field.value = link.text(key) ?? '';
      return field.select();
    }
    field.value =
      sizeKind() === 'amplitude'
        ? usualSize(key, model.parts.backdrop, familyOf(menu.value)?.height)
        : usualAltitude(menu.value, model.parts.backdrop);
    choose();
  });

  function show() {
    const { backdrop } = model.parts;
    if (named !== backdrop?.system.bodies.join()) {
      named = backdrop?.system.bodies.join();
      menu.replaceChildren(...placeOptions(backdrop, key === 'arrival'));
      shown = '';
    }
    const wanted = [link.text(key) ?? '', setPoint()];
    if (wanted.join() === shown) return;
    shown = wanted.join();
    const { kind, rest } = splitPlace(wanted[0], wanted[1], backdrop);
    selectPlace(menu, kind);
    field.value = menu.value === TYPED ? wanted[0] : rest;
    showField();
  }
  follow(link, show);
  model.watch(['backdrop'], () => {
    show();
    showField();
  });
}

/** @param {App} app */
export function mountPlanForm(app) {
  const { link, model } = app;
  for (const key of END_KEYS) mountEnd(app, key);
  find('#plan-choice').addEventListener('submit', (event) => event.preventDefault());
  find('#clear-routes').addEventListener('click', () =>
    link.update({ ...UNCHOSEN, view: 'routes', departure: undefined, arrival: undefined }),
  );
  find('#take-orbits').addEventListener('click', () => {
    const { departure_orbit, arrival_orbit } = model.parts.selection?.connection ?? {};
    link.update({ view: 'routes', departure: orbitText(departure_orbit), arrival: orbitText(arrival_orbit) });
  });

  for (const [key, kind] of /** @type {const} */ ([
    ['least-altitude', 'length'],
    ['longest-flight', 'time'],
  ])) {
    const field = find(`#${key}`, HTMLInputElement);
    linkField(link, field, key, UNCHOSEN);
    model.watch(['backdrop'], ({ backdrop }) => {
      field.placeholder = backdrop?.system.units[kind][1] ?? '';
    });
    // A limit that is in force is never out of sight.
    follow(link, () => {
      if (link.text(key) && shownFor(link).plan) find('#limits', HTMLDetailsElement).open = true;
    });
  }
  linkField(link, find('#most-crossings', HTMLInputElement), 'most-crossings', { ...UNCHOSEN, crossings: undefined });
  follow(link, () => {
    if (link.text('most-crossings') && shownFor(link).plan) find('#limits', HTMLDetailsElement).open = true;
  });
  function showHint() {
    const unit = model.parts.backdrop?.system.units.length[1];
    const hint = find('#size-hint');
    hint.hidden = !link.text('departure') && !link.text('arrival');
    hint.textContent = `A size is the z amplitude${unit ? ` in ${unit}` : ''}, or as in C=3.15, period=8, closest=3300 or rotation=0.2. At a body it is the altitude, or as in 100:i=90.`;
  }
  follow(link, showHint);
  model.watch(['backdrop'], showHint);
  model.watch(['plan', 'transfers'], ({ plan, transfers }) => {
    showNote(find('#plan-note'), plan?.refusal ? { note: plan.refusal, isError: true } : undefined);
    find('#take-orbits', HTMLButtonElement).disabled = Boolean(transfers);
  });
}
