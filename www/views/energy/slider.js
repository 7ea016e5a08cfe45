// The energy: a slider with its landmarks, and two fields to type in.

import { settingsOf } from '../../state/link.js';
import { OF_A_SYSTEM } from '../settings/settings.js';
import { counted, create, find, spell } from '../shared/dom.js';

/** @typedef {{ energy: number, text: string }} Mark */

const KEY_STEP = 0.004;

/**
 * Reads a table of rising pairs from one column to the other, linearly between its rows.
 * @param {number[][]} stops
 * @param {number} from
 * @param {number} value
 */
export function lookUp(stops, from, value) {
  const next = stops.findIndex((stop) => stop[from] >= value);
  if (next <= 0) return stops[next < 0 ? stops.length - 1 : 0][1 - from];
  const [a, b] = [stops[next - 1], stops[next]];
  return a[1 - from] + ((b[1 - from] - a[1 - from]) * (value - a[from])) / (b[from] - a[from]);
}

/** @param {import('../shared/dom.js').App} app */
export function mountSlider({ link, model }) {
  const [slider, menu] = [find('#slider', HTMLInputElement), find('#presets', HTMLSelectElement)];
  const fields = { energy: find('#energy', HTMLInputElement), jacobi: find('#jacobi', HTMLInputElement) };
  /** The energy that the slider itself last asked for. Answers to earlier ones must not move it back. */
  let asked = '';

  /** @type {(key: string, text: string, gesture?: string) => void} */
  const setEnergy = (key, text, gesture) =>
    link.update({ energy: undefined, jacobi: undefined, [key]: text, torus: undefined, orbit: undefined }, gesture);

  function slide() {
    const system = model.parts.backdrop?.system;
    if (!system) return link.replace({});
    asked = String(Number(lookUp(system.slider, 0, slider.valueAsNumber).toFixed(system.decimals)));
    fields.energy.value = asked.replace('-', '−');
    setEnergy('energy', asked, 'slider');
  }
  slider.addEventListener('input', slide);
  slider.addEventListener('keydown', (event) => {
    const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    slider.valueAsNumber += direction * KEY_STEP;
    slide();
  });
  for (const [key, field] of Object.entries(fields)) {
    field.addEventListener('change', () => setEnergy(key, field.value.trim().replace('−', '-')));
  }
  menu.addEventListener('change', () => {
    const preset = settingsOf(menu.value);
    if ((preset.system ?? 'earth-moon') === model.parts.backdrop?.system.key) setEnergy('energy', preset.energy);
    else link.update({ ...OF_A_SYSTEM, ...preset });
    menu.value = '';
  });

  model.watch(['backdrop'], ({ backdrop }) => {
    if (!backdrop) return;
    const { energy, jacobi, system } = backdrop;
    if (link.text('energy') !== asked) {
      slider.valueAsNumber = lookUp(system.slider, 1, energy);
      fields.energy.value = spell(energy, 12);
    }
    fields.jacobi.value = spell(jacobi, 12);
    slider.ariaValueText = `h = ${spell(energy, 12)}`;
  });
  model.watch(['runtime'], ({ runtime }) => {
    const presets = runtime?.catalog.presets.map(([settings, name]) => new Option(name, settings)) ?? [];
    menu.replaceChildren(new Option('Presets', ''), ...presets);
  });

  let drawn = '';
  function drawMarks() {
    const { backdrop, landmarks } = model.parts;
    const key = JSON.stringify([backdrop?.system, landmarks, slider.clientWidth]);
    if (!backdrop || key === drawn) return;
    drawn = key;
    const { slider: stops, necks, paperEnergies } = backdrop.system;
    /** @param {number} energy */
    const percent = (energy) => `${100 * lookUp(stops, 1, energy)}%`;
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
    fill(find('#landmarks'), [...births, ...halos.filter(({ energy }) => energy < necks[1])]);
    const openings = necks.map((energy, index) => ({ energy, text: `L${index + 1} opens` }));
    fill(find('#ticks'), [...openings, ...halos.filter(({ energy }) => energy >= necks[1])]);
    for (const energy of paperEnergies) {
      find('#ticks').appendChild(
        create('span', { className: 'paper', title: `In the paper: h = ${spell(energy, 9)}` }),
      ).style.left = percent(energy);
    }
    slider.style.setProperty('--track', `linear-gradient(to right, var(--line) ${percent(necks[1])}, var(--accent) 0)`);
  }
  model.watch(['backdrop', 'landmarks'], drawMarks);
  new ResizeObserver(drawMarks).observe(slider);
}

/**
 * Labels stand right of their marks. One with no room there goes to the left, or else is only a tooltip.
 * @param {HTMLElement} row
 * @param {HTMLElement[]} spans From left to right.
 */
function untangle(row, spans) {
  const boxes = spans.map((span) => span.getBoundingClientRect());
  let free = row.getBoundingClientRect().left - 16;
  spans.forEach((span, index) => {
    const { left, right, width } = boxes[index];
    const fitsRight = right + 4 < (boxes[index + 1]?.left ?? row.getBoundingClientRect().right + 16);
    if (!fitsRight && left - width > free + 4) span.className = 'flipped';
    else if (!fitsRight) Object.assign(span, { className: 'bare', textContent: '' });
    free = fitsRight ? right : left;
  });
}
