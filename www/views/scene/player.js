// Flies the craft along its route, or grows the tour's picture. The play button and the time slider set the model's `flown`,
// the share of the flight that is done. The scene draws the craft there, and the clock here shows the time. Where the visitor
// stops it goes into the link, as `paused`.

import { shownFor } from '../../state/panels.js';
import { create, find, follow, prefersStillness } from '../shared/dom.js';
import { readableUnit, spell } from '../shared/text.js';
import { PLAYED_PARTS, flightOf, hidesSet, isGrowing, limitsOf, timeOf } from './flight.js';
import { secondsAt } from './mission.js';
import { frameAt } from './sketch.js';

/** @import { Parts } from '../../state/model.js' */

/** Seconds on the screen for one unit of time, about four days. Chosen by eye, so that a close pass can be followed. */
const PACE = 1.8;
/** A long flight is played faster, so as to take no more than this many seconds; and a picture grows in so many. */
const LONGEST_PLAY = 22;
const GROWING = 6;
/** Where there is no button to pause it, nothing moves for longer than this. */
const UNSTOPPABLE = 4.5;
/** If nothing may move, a whole flight is shown this far on, so that its trail is seen. */
const STILL_SHARE = 0.6;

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
  const { backdrop, flown, sketch } = parts;
  if (sketch?.frames.length) return [`step ${frameAt(sketch.frames.length, flown) + 1}`];
  if (sketch?.rings.length) return ['flat → bobbing'];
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
export function mountPlayer({ link, model }) {
  const button = find('#play', HTMLButtonElement);
  const scrubber = find('#time', HTMLInputElement);
  let frame = 0;

  /** @param {number} last When the craft last moved. */
  function advance(last) {
    frame = requestAnimationFrame(() => {
      const now = performance.now();
      const flight = flightOf(model.parts);
      const [start, end] = limitsOf(flight);
      const usual = flight ? Math.min(PACE * flight.duration, LONGEST_PLAY) : GROWING;
      const paced = flight?.budget ? secondsAt(flight, timeOf(flight, model.parts.flown)) : usual;
      const seconds = shownFor(link).player ? paced : Math.min(usual, UNSTOPPABLE / (end - start));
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

  /** The link's pause that the craft has been put at, or taken from. @type {number | undefined} */
  let paused;
  /** @param {number} [share] */
  function writePause(share) {
    paused = share === undefined ? undefined : Number(share.toFixed(4));
    link.update({ paused: paused?.toString() }, 'amend');
    if (paused !== undefined) model.set({ flown: paused });
  }

  function toggle() {
    const { flown, isPlaying } = model.parts;
    const [start, end] = limitsOf(flightOf(model.parts));
    model.set({ isPlaying: !isPlaying, flown: !isPlaying && flown >= end ? start : flown });
    writePause(isPlaying ? flown : undefined);
  }
  button.addEventListener('click', toggle);
  find('#scene').addEventListener('keydown', (event) => {
    if (event.key !== ' ') return;
    event.preventDefault();
    toggle();
  });
  scrubber.addEventListener('input', () => model.set({ isPlaying: false, flown: scrubber.valueAsNumber }));
  scrubber.addEventListener('change', () => writePause(scrubber.valueAsNumber));

  /** What is new plays once by itself, which shows what the curves are. If nothing may move, a picture is shown whole. */
  function begin() {
    const flight = flightOf(model.parts);
    const grows = isGrowing(model.parts);
    paused = link.value('paused');
    if (paused !== undefined) return model.set({ flown: paused, isPlaying: false });
    if (!prefersStillness() && (flight || grows)) return model.set({ flown: limitsOf(flight)[0], isPlaying: true });
    const share = model.parts.flight?.whole ? STILL_SHARE : 0;
    model.set({ flown: grows ? 1 : share, isPlaying: false });
  }
  follow(link, () => {
    if (link.value('paused') !== paused) begin();
  });
  /** What the craft was last started for. A new energy or selection is not among that, so the craft keeps its place. */
  let started = '';
  model.watch(
    ['selection', 'sketch', 'stage', 'flight', 'opening'],
    ({ selection, sketch, stage, flight, opening }) => {
      const isThere = isGrowing(model.parts) || flight?.view || (!flight && selection?.orbits.length);
      const subject = [
        link.text('step'),
        stage,
        sketch?.name,
        flight?.whole,
        model.parts.stops?.text,
        model.parts.member?.view?.family,
      ].join();
      if (!isThere || opening || subject === started) return;
      started = subject;
      begin();
    },
  );
  model.watch(['thrown', 'nudged'], ({ thrown, nudged }) => (thrown ?? nudged) && begin());

  model.watch([...PLAYED_PARTS, 'picture', 'flown'], (parts) => {
    const flight = flightOf(parts);
    // The selection is gone for a moment with each new set.
    const awaitsRoute = !parts.stage && !hidesSet(parts) && (parts.forecast ?? parts.picture)?.curves.length;
    // It keeps its room, so that nothing moves under a finger.
    button.disabled = scrubber.disabled = !(flight || isGrowing(parts) || awaitsRoute);
    if (!awaitsRoute || flight) find('#clock').replaceChildren(...clockWords(parts));
    if (!flight && !isGrowing(parts)) return;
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
