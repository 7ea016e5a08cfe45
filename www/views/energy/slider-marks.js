// The labels along the slider: the energies at which a neck opens, a family of routes is born, or halo orbits appear,
// and those that the paper uses. They come from the model's backdrop and landmarks, and are placed so that none
// overlaps another.

import { create, find } from '../shared/dom.js';
import { counted, spell } from '../shared/text.js';
import { placeOf } from './scale.js';

/** @typedef {{ energy: number, text: string }} Mark */

/** How far a label may stick out past the slider, and the least gap between two, in pixels. Chosen by eye. */
const OVERHANG = 16;
const GAP = 4;

/** @param {import('../shared/dom.js').App} app */
export function mountSliderMarks({ model }) {
  const slider = find('#slider', HTMLInputElement);
  let drawn = '';
  function drawMarks() {
    const { backdrop, landmarks } = model.parts;
    const key = JSON.stringify([backdrop?.system, landmarks, slider.clientWidth]);
    if (!backdrop || key === drawn) return;
    drawn = key;
    const { slider: stops, necks, paperEnergies } = backdrop.system;
    const [, l2Opens] = necks;
    /** @param {number} energy */
    const percent = (energy) => `${100 * placeOf(stops, energy)}%`;
    /** @type {(row: HTMLElement, marks: Mark[]) => void} */
    const fill = (row, marks) => {
      const spans = marks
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
    // A halo born before L2 opens has more room above the slider, and one born after it below.
    fill(find('#landmarks'), [...births, ...halos.filter(({ energy }) => energy < l2Opens)]);
    const openings = necks.map((energy, index) => ({ energy, text: `L${index + 1} opens` }));
    fill(find('#ticks'), [...openings, ...halos.filter(({ energy }) => energy >= l2Opens)]);
    for (const energy of paperEnergies) {
      const tick = create('span', { className: 'paper', title: `In the paper: h = ${spell(energy, 9)}` });
      tick.style.left = percent(energy);
      find('#ticks').append(tick);
    }
    slider.style.setProperty('--track', `linear-gradient(to right, var(--line) ${percent(l2Opens)}, var(--accent) 0)`);
  }
  model.watch(['backdrop', 'landmarks'], drawMarks);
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
