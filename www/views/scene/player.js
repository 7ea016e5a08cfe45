// Flies the craft along the selected route. The play button and the time slider set the model's `flown`, the share of
// the flight that is done. The scene draws the craft there, and the clock here shows the time.

import { create, find } from '../shared/dom.js';
import { spell } from '../shared/text.js';
import { flightOf } from './flight.js';

/** Seconds on the screen for one unit of time, about four days. Chosen by eye, so that a close pass can be followed. */
const PACE = 1.8;

/** Of the flight in the scene, if there is one. @param {import('../../state/model.js').Parts} parts */
const durationOf = (parts) => flightOf(parts)?.times.at(-1);

/**
 * The calendar date that lies a share of the way between two.
 * @param {string[]} dates
 * @param {number} share
 */
function dateAt(dates, share) {
  const [start, end] = dates.map((date) => Date.parse(`${date.slice(0, 19)}Z`));
  return new Date(start + share * (end - start)).toLocaleDateString('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });
}

/** @param {import('../shared/dom.js').App} app */
export function mountPlayer({ model }) {
  const button = find('#play');
  const scrubber = find('#time', HTMLInputElement);
  let frame = 0;

  function pause() {
    cancelAnimationFrame(frame);
    frame = 0;
    button.textContent = 'Play';
  }

  function play() {
    let last = performance.now();
    const advance = () => {
      const now = performance.now();
      const { flown } = model.parts;
      const wholeFlightMs = 1000 * PACE * (durationOf(model.parts) ?? Infinity);
      model.set({ flown: Math.min(1, flown + (now - last) / wholeFlightMs) });
      last = now;
      if (model.parts.flown < 1) frame = requestAnimationFrame(advance);
      else pause();
    };
    if (model.parts.flown === 1) model.set({ flown: 0 });
    button.textContent = 'Pause';
    advance();
  }

  function toggle() {
    if (frame) pause();
    else play();
  }
  button.addEventListener('click', toggle);
  find('#scene').addEventListener('keydown', (event) => {
    if (event.key !== ' ') return;
    event.preventDefault();
    toggle();
  });
  scrubber.addEventListener('input', () => {
    pause();
    model.set({ flown: scrubber.valueAsNumber });
  });

  // The first route flies once by itself, which shows what the curves are.
  let isFirst = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  model.watch(['selection', 'picture', 'forecast', 'flown', 'transfers', 'transfer', 'real'], (parts) => {
    const { picture, forecast, flown, backdrop } = parts;
    find('#player').hidden = parts.transfers ? !parts.transfer : !(forecast ?? picture)?.curves.length;
    const duration = durationOf(parts);
    if (!duration || !backdrop) return;
    const [size, unit] = backdrop.system.units.time;
    const total = duration * size;
    const decimals = total < 100 ? 1 : 0;
    const now = (flown * total).toFixed(decimals);
    const whole = spell(total, decimals);
    const dates = flightOf(parts)?.dates;
    const words = dates ? [dateAt(dates, flown)] : [now, create('span', {}, ` of ${whole}`), ` ${unit}`];
    find('#clock').replaceChildren(...words);
    Object.assign(scrubber, { valueAsNumber: flown, ariaValueText: find('#clock').textContent });
    if (isFirst) {
      isFirst = false;
      play();
    }
  });
}
