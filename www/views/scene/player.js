// Flies the craft along its route, or grows the tour's picture. The play button and the time slider set the model's `flown`,
// the share of the flight that is done. The scene draws the craft there, and the clock here shows the time.

import { create, find, prefersStillness } from '../shared/dom.js';
import { readableUnit, spell } from '../shared/text.js';
import { flightOf, hidesSet, isGrowing, limitsOf, timeOf } from './flight.js';

/** @import { Parts } from '../../state/model.js' */

/** Seconds on the screen for one unit of time, about four days. Chosen by eye, so that a close pass can be followed. */
const PACE = 1.8;
/** A long flight is played faster, so as to take no more than this many seconds; and a picture grows in so many. */
const LONGEST_PLAY = 22;
const GROWING = 6;

/**
 * The calendar date that lies a share of the way between two.
 * @param {string[]} dates
 * @param {number} share
 */
function dateAt(dates, share) {
  const [start, end] = dates.map((date) => Date.parse(`${date.slice(0, 19)}Z`));
  return new Date(start + share * (end - start)).toLocaleDateString('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });
}

/** @param {Parts} parts */
function clockWords(parts) {
  const { backdrop, flown } = parts;
  const flight = flightOf(parts);
  if (!flight || !backdrop) return [];
  const time = timeOf(flight, flown);
  if (flight.dates) return [dateAt(flight.dates, time / flight.duration)];
  if (time < 0) return [create('span', {}, 'still '), 'circling'];
  if (time > flight.duration) return [create('span', {}, 'has '), 'arrived'];
  const [size, usualUnit] = backdrop.system.units.time;
  const [factor, unit] = readableUnit(flight.duration * size, usualUnit);
  const [now, total] = [time, flight.duration].map((value) => value * size * factor);
  const decimals = total < 100 ? 1 : 0;
  return [now.toFixed(decimals), create('span', {}, ` of ${spell(total, decimals)}`), ` ${unit}`];
}

/** @param {import('../shared/dom.js').App} app */
export function mountPlayer({ model }) {
  const button = find('#play');
  const scrubber = find('#time', HTMLInputElement);
  let frame = 0;

  /** @param {number} last When the craft last moved. */
  function advance(last) {
    frame = requestAnimationFrame(() => {
      const now = performance.now();
      const flight = flightOf(model.parts);
      const [, end] = limitsOf(flight);
      const seconds = flight ? Math.min(PACE * flight.duration, LONGEST_PLAY) : GROWING;
      const flown = Math.min(end, model.parts.flown + (now - last) / (1000 * seconds));
      model.set({ flown, isPlaying: flown < end });
      if (flown < end) advance(now);
    });
  }
  model.watch(['isPlaying'], ({ isPlaying }) => {
    button.textContent = isPlaying ? 'Pause' : 'Play';
    cancelAnimationFrame(frame);
    if (isPlaying) advance(performance.now());
  });

  function toggle() {
    const { flown, isPlaying } = model.parts;
    const [start, end] = limitsOf(flightOf(model.parts));
    model.set({ isPlaying: !isPlaying, flown: !isPlaying && flown >= end ? start : flown });
  }
  button.addEventListener('click', toggle);
  find('#scene').addEventListener('keydown', (event) => {
    if (event.key !== ' ') return;
    event.preventDefault();
    toggle();
  });
  scrubber.addEventListener('input', () => model.set({ isPlaying: false, flown: scrubber.valueAsNumber }));

  /** What is new plays once by itself, which shows what the curves are. If nothing may move, a picture is shown whole. */
  function begin() {
    if (prefersStillness()) model.set({ flown: isGrowing(model.parts) ? 1 : 0, isPlaying: false });
    else model.set({ flown: limitsOf(flightOf(model.parts))[0], isPlaying: true });
  }
  let hasFlown = false;
  model.watch(['selection'], ({ selection }) => {
    if (hasFlown || !selection?.orbits.length || !flightOf(model.parts)) return;
    hasFlown = true;
    begin();
  });
  model.watch(['sketch', 'stage', 'thrown'], ({ thrown, stage }) => {
    if (isGrowing(model.parts) || thrown || stage === 'route' || stage === 'chosen') begin();
  });
  model.watch(['flight'], ({ flight }) => {
    if (flight?.whole && flight.view) begin();
  });

  /** @type {(keyof Parts)[]} */
  const flights = ['selection', 'forecastRoute', 'transfers', 'flight', 'real', 'thrown', 'nudged'];
  model.watch([...flights, 'picture', 'forecast', 'sketch', 'stage', 'flown'], (parts) => {
    const flight = flightOf(parts);
    // The selection is gone for a moment with each new set.
    const awaitsRoute = !parts.stage && !hidesSet(parts) && (parts.forecast ?? parts.picture)?.curves.length;
    find('#player').hidden = !(flight || isGrowing(parts) || awaitsRoute);
    if (!flight && !isGrowing(parts)) return;
    find('#clock').replaceChildren(...clockWords(parts));
    // Whole steps from zero, so that the slider can stand exactly there.
    const [start, end] = limitsOf(flight);
    Object.assign(scrubber, {
      min: Math.floor(100 * start) / 100,
      max: Math.ceil(100 * end) / 100,
      valueAsNumber: parts.flown,
    });
    scrubber.ariaValueText = find('#clock').textContent || `${Math.round(100 * parts.flown)}%`;
  });
}
