// The labels along the slider: the energies at which a neck opens, a family of routes is born, or halo orbits appear,
// and those that the paper uses. They come from the model's backdrop and landmarks, and are placed so that none
// overlaps another.

import { create, find, follow } from '../shared/dom.js';
import { counted, spell } from '../shared/text.js';
import { placeOf, stopsOf } from './scale.js';

/** @typedef {{ energy: number, text: string }} Mark */

/** How far a label may stick out past the slider, and the least gap between two, in pixels. Chosen by eye. */
const OVERHANG = 10;
const GAP = 4;

/** @param {import('../shared/dom.js').App} app */
export function mountSliderMarks({ link, model }) {
  const slider = find('#slider', HTMLInputElement);
  let drawn = '';
  function drawMarks() {
    const { backdrop, landmarks } = model.parts;
    if (!backdrop) {
      drawn = '';
      for (const row of ['#landmarks', '#ticks']) find(row).replaceChildren();
      return;
    }
    const stops = stopsOf(link, backdrop);
    const isTouring = link.value('view') === 'tour';
    const key = JSON.stringify([backdrop.system, stops, isTouring, landmarks, slider.clientWidth]);
    if (key === drawn) return;
    drawn = key;
    const { necks, paperEnergies } = backdrop.system;
    const [, l2Opens] = necks;
    /** @param {number} energy */
    const percent = (energy) => `${100 * placeOf(stops, energy)}%`;
    /** @type {(row: HTMLElement, marks: Mark[]) => void} */
    const fill = (row, marks) => {
      const spans = marks
        .filter(({ energy }) => energy >= stops[0][1] && energy <= stops[stops.length - 1][1])
        .sort((a, b) => a.energy - b.energy)
        .map(({ energy, text }) => {
          const span = create('span', { title: `${text}: h = ${spell(energy, 7)}` }, text);
          span.style.left = percent(energy);
          return span;
        });
      row.replaceChildren(...spans);
      untangle(row, spans);
    };
    const births = (landmarks?.births ?? []).map(({ energy, crossings }) => ({
      energy,
      text: counted(crossings, 'crossing'),
    }));
    const halos = (landmarks?.halos ?? []).map(([point, energy]) => ({ energy, text: `${point} halos` }));
    const openings = necks.map((energy, index) => ({ energy, text: `L${index + 1} opens` }));
    // A halo born before L2 opens has more room above the slider, and one born after it below. The tour has no need of either.
    fill(find('#landmarks'), [...births, ...halos.filter(({ energy }) => energy < l2Opens)]);
    fill(find('#ticks'), [...openings, ...halos.filter(({ energy }) => energy >= l2Opens && !isTouring)]);
    for (const energy of isTouring ? [] : paperEnergies) {
      const tick = create('span', { className: 'paper', title: `In the paper: h = ${spell(energy, 9)}` });
      tick.style.left = percent(energy);
      find('#ticks').append(tick);
    }
    slider.style.setProperty('--track', `linear-gradient(to right, var(--line) ${percent(l2Opens)}, var(--accent) 0)`);
  }
  model.watch(['backdrop', 'landmarks'], drawMarks);
  follow(link, drawMarks);
  new ResizeObserver(drawMarks).observe(slider);
}

/**
 * Labels stand right of their marks. One with no room there goes to the left, or else is left out with its mark.
 * @param {HTMLElement} row
 * @param {HTMLElement[]} spans From left to right.
 */
function untangle(row, spans) {
  const boxes = spans.map((span) => span.getBoundingClientRect());
  let free = row.getBoundingClientRect().left - OVERHANG;
  for (const [index, span] of spans.entries()) {
    const { left, right, width } = boxes[index];
    const nextLeft = boxes[index + 1]?.left ?? row.getBoundingClientRect().right + OVERHANG;
    if (right + GAP < nextLeft) {
      free = right;
      continue;
    }
    if (left - width > free + GAP) {
      span.className = 'flipped';
    } else {
      span.remove();
    }
    free = left;
  }
}
