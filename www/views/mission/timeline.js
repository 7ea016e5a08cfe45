// A mission's timeline, which lies behind the player's slider: a band for each coast and each stay, to scale, and a mark for each burn.

import { PLAYED_PARTS, flightOf } from '../scene/flight.js';
import { create, find } from '../shared/dom.js';

const WORDS = { free: 'free', coast: 'coast', stay: 'stay' };

/** @param {import('../shared/dom.js').App} app */
export function mountTimeline({ model }) {
  const timeline = find('#timeline');
  /** @type {ReturnType<typeof flightOf>} */
  let shown;
  model.watch(PLAYED_PARTS, (parts) => {
    const flight = flightOf(parts);
    if (flight === shown) return;
    shown = flight;
    timeline.hidden = !flight?.stretches.length;
    if (!flight || timeline.hidden) return;
    const percent = (/** @type {number} */ time) => `${(100 * time) / flight.duration}%`;
    const bands = flight.stretches.map(({ kind, times: [start, end] }) => {
      const band = create('span', { className: kind }, create('span', {}, WORDS[kind]));
      Object.assign(band.style, { left: percent(start), width: percent(end - start) });
      return band;
    });
    const marks = flight.burns.map(({ index }) => {
      const mark = create('i');
      mark.style.left = percent(flight.times[index]);
      return mark;
    });
    timeline.replaceChildren(...bands, ...marks);
  });
}
