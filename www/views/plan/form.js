// The plan's form: where to leave, where to arrive, and limits on the ways between. Its fields write the link's keys and follow
// them. `routes.js` and `transfers.js` list what is found, and `sky.js` gives the chosen way a date.

import { shownFor } from '../../state/panels.js';
import { find, follow, linkField, showNote } from '../shared/dom.js';
import { FAMILIES, TYPED, placeOptions, splitPlace } from './places.js';

/** @import { App } from '../shared/dom.js' */

/**
 * For each end: the key that says at which point any orbit lies, and the usual one; and a height in local units, for an orbit that
 * must have one. Those were chosen by eye, as of halos that missions fly.
 */
const ENDS = {
  departure: { pointKey: 'from', point: 'L2', height: 0.051 },
  arrival: { pointKey: 'to', point: 'L1', height: 0.064 },
};
/** With other ends or limits, the first way is chosen again. */
const UNCHOSEN = { select: undefined, transfer: undefined, paused: undefined };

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
 * @param {keyof typeof ENDS} key
 */
function mountEnd({ link, model }, key) {
  const { pointKey, point: usualPoint, height } = ENDS[key];
  const menu = find(`#${key}-family`, HTMLSelectElement);
  const field = find(`#${key}-size`, HTMLInputElement);
  const sizeKind = () => FAMILIES[menu.value.split(':')[1]]?.size;
  const usualSize = () => String(Number((height * (model.parts.backdrop?.system.localLength[0] ?? 1)).toPrecision(2)));
  menu.append(...placeOptions());

  function showField() {
    const unit = model.parts.backdrop?.system.units.length[1];
    const amplitude = unit ? `z in ${unit}` : 'z amplitude';
    const hints = { amplitude, either: amplitude, jacobi: 'C=…' };
    const kind = sizeKind();
    field.placeholder = menu.value === TYPED ? 'x, y, z, vx, vy, vz' : kind ? hints[kind] : '';
    field.disabled = menu.value !== TYPED && !kind;
    field.classList.toggle('whole', menu.value === TYPED);
  }

  function choose() {
    const [point, family] = menu.value.split(':');
    const size = field.value.trim();
    const text = menu.value === TYPED ? size : family && [point, family, size].filter(Boolean).join(':');
    // Any orbit has no text to hold its point. For the others, the plan says where the set must lie.
    const ownPoint = family === '' && point !== usualPoint ? point : undefined;
    link.update({ ...UNCHOSEN, view: 'routes', orbit: undefined, [key]: text, [pointKey]: ownPoint });
  }
  field.addEventListener('change', choose);
  menu.addEventListener('change', () => {
    showField();
    if (menu.value === TYPED) {
      field.value = link.text(key) ?? '';
      return field.select();
    }
    field.value = sizeKind() === 'amplitude' ? usualSize() : '';
    choose();
  });

  let shown = '';
  follow(link, () => {
    const wanted = [link.text(key) ?? '', link.text(pointKey) ?? usualPoint];
    if (wanted.join() === shown) return;
    shown = wanted.join();
    const { kind, rest } = splitPlace(wanted[0], wanted[1]);
    menu.value = kind;
    field.value = rest;
    showField();
  });
  model.watch(['backdrop'], showField);

  // A link to transfers may leave an end out. Until its set has come, the backdrop may be another system's.
  function fillIn() {
    const isSettled = ['ready', 'error'].includes(model.parts.status) && !model.parts.isPlanning;
    if (link.value('view') !== 'transfer' || link.text(key) || !isSettled || !model.parts.backdrop) return;
    link.update({ [key]: `${usualPoint}:northern-halo:${usualSize()}` }, 'amend');
  }
  // The link may not change in the middle of the model's news.
  model.watch(['status', 'isPlanning'], () => queueMicrotask(fillIn));
  follow(link, () => queueMicrotask(fillIn));
}

/** @param {App} app */
export function mountPlanForm(app) {
  const { link, model } = app;
  mountEnd(app, 'departure');
  mountEnd(app, 'arrival');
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
  function showHint() {
    const unit = model.parts.backdrop?.system.units.length[1];
    const hint = find('#size-hint');
    hint.hidden = !link.text('departure') && !link.text('arrival');
    hint.textContent = `A size is the z amplitude${unit ? ` in ${unit}` : ''}, or a Jacobi constant, as in C=3.15.`;
  }
  follow(link, showHint);
  model.watch(['backdrop'], showHint);
  model.watch(['plan', 'transfers'], ({ plan, transfers }) => {
    showNote(find('#plan-note'), plan?.refusal ? { note: plan.refusal, isError: true } : undefined);
    find('#take-orbits', HTMLButtonElement).disabled = Boolean(transfers);
  });
}
