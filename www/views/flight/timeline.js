// The timeline of a mission or a real flight, which lies behind the player's slider: a band for each coast and each stay, to scale, a
// mark above for each burn, and one below for each shadow. The panel lists those shadows.

import { PLAYED_PARTS, flightOf } from '../scene/flight.js';
import { create, find } from '../shared/dom.js';

const WORDS = { free: 'free', coast: 'coast', stay: 'stay', whole: '' };

/** @typedef {import('../../types.js').FlightView['shadows'][number]} Shadow */

/** @param {Shadow} shadow */
const classOf = ({ isEclipse }) => (isEclipse ? 'eclipse' : 'unseen');

/** @param {Shadow[]} shadows */
function listShadows(shadows) {
  find('#shadows').hidden = shadows.length === 0;
  const rows = shadows.map((shadow) =>
    create('tr', { className: classOf(shadow) }, ...shadow.words.map((words) => create('td', {}, words))),
  );
  find('#shadows tbody').replaceChildren(...rows);
}

/** @param {import('../shared/dom.js').App} app */
export function mountTimeline({ model }) {
  const timeline = find('#timeline');
  /** @type {ReturnType<typeof flightOf>} */
  let shown;
  model.watch(PLAYED_PARTS, (parts) => {
    const flight = flightOf(parts);
    if (flight === shown) return;
    shown = flight;
    timeline.hidden = !flight?.stretches.length && !flight?.dates;
    listShadows(flight?.shadows ?? []);
    if (!flight || timeline.hidden) return;
    const percent = (/** @type {number} */ time) => `${(100 * time) / flight.duration}%`;
    const whole = /** @type {const} */ ({ kind: 'whole', times: [0, flight.duration] });
    const bands = (flight.stretches.length > 0 ? flight.stretches : [whole]).map(({ kind, times: [start, end] }) => {
      const band = create('span', { className: kind }, create('span', {}, WORDS[kind]));
      Object.assign(band.style, { left: percent(start), width: percent(end - start) });
      return band;
    });
    const marks = flight.burns.map(({ index }) => {
      const mark = create('i');
      mark.style.left = percent(flight.times[index]);
      return mark;
    });
    const shadows = flight.shadows.map((shadow) => {
      const [start, end] = shadow.times;
      const mark = create('b', { className: classOf(shadow) });
      Object.assign(mark.style, { left: percent(start), width: percent(end - start) });
      return mark;
    });
    timeline.replaceChildren(...bands, ...marks, ...shadows);
  });
}
