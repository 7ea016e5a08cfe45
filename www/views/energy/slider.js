// The energy: a slider, two fields to type it in as h or as the Jacobi constant, and a menu of presets. Each writes the
// link, and all then show the energy that the engine read from it. The energy decides which routes exist, so this is
// the page's main control.

import { WHOLE_FLIGHTS } from '../../../pkg/keys.js';
import { CLEAR_SYSTEM } from '../../state/link-keys.js';
import { settingsOf } from '../../state/link.js';
import { find, follow } from '../shared/dom.js';
import { spell } from '../shared/text.js';
import { energyAt, placeOf, stopsOf } from './scale.js';
import { mountSweep } from './sweep.js';

/** An arrow key moves the slider by this share of its length. Chosen by eye. */
const KEY_STEP = 0.004;

/** @param {import('../shared/dom.js').App} app */
export function mountSlider({ link, model, explorer }) {
  const slider = find('#slider', HTMLInputElement);
  const menu = find('#presets', HTMLSelectElement);
  const fields = { energy: find('#energy', HTMLInputElement), jacobi: find('#jacobi', HTMLInputElement) };
  /** The energy that the slider itself last asked for. Answers to earlier ones must not move it back. */
  let asked = '';
  /** The last that are known. They stay the same throughout a drag. @type {number[][]} */
  let stops = [];
  let decimals = 0;

  /** @type {(key: string, text: string) => Record<string, string | undefined>} */
  const withEnergy = (key, text) => ({
    energy: undefined,
    jacobi: undefined,
    [key]: text,
    piece: undefined,
    torus: undefined,
    orbit: undefined,
  });
  /** @type {(key: string, text: string) => void} */
  const setEnergy = (key, text) => link.update(withEnergy(key, text));

  async function slide() {
    if (stops.length === 0) return link.replace({});
    asked = String(Number(energyAt(stops, slider.valueAsNumber).toFixed(decimals)));
    fields.energy.value = asked.replace('-', '−');
    await explorer.slide(withEnergy('energy', asked));
  }
  slider.addEventListener('input', slide);
  slider.addEventListener('change', () => explorer.letGo());
  slider.addEventListener('keyup', () => explorer.letGo());
  mountSweep({ link, model, explorer }, slider, slide);
  slider.addEventListener('keydown', (event) => {
    const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    slider.valueAsNumber += direction * KEY_STEP;
    slide();
  });
  for (const [key, field] of Object.entries(fields)) {
    field.addEventListener('change', () => setEnergy(key, field.value.trim().replace('−', '-').replace('≈', '')));
    for (const event of ['focus', 'blur']) field.addEventListener(event, show);
  }
  menu.addEventListener('change', () => {
    const preset = settingsOf(menu.value);
    const isOnlyEnergy = !preset.view && (preset.system ?? 'earth-moon') === model.parts.backdrop?.system.key;
    if (isOnlyEnergy) setEnergy('energy', preset.energy);
    else
      link.update({
        ...CLEAR_SYSTEM,
        ...(WHOLE_FLIGHTS.includes(link.value('view') ?? '') && { view: undefined, camera: undefined }),
        ...preset,
      });
    menu.value = '';
  });

  function show() {
    const { backdrop } = model.parts;
    if (!backdrop) {
      // What could not be read stays as it was typed.
      for (const [key, field] of Object.entries(fields)) field.value = link.text(key) ?? '';
      slider.valueAsNumber = 0.5;
      asked = '';
      return;
    }
    const { energy, jacobi, system } = backdrop;
    decimals = system.decimals;
    /** A number too long for its field is rounded, and says so, until it is edited. @type {(field: HTMLInputElement, value: number) => string} */
    const fitted = (field, value) => {
      const [whole, rounded] = [spell(value, 12), spell(value, decimals)];
      return whole === rounded || field === document.activeElement ? whole : `≈${spell(value, decimals - 1)}`;
    };
    if (!asked || link.text('energy') !== asked) {
      asked = '';
      stops = stopsOf(link, backdrop);
      slider.valueAsNumber = placeOf(stops, energy);
      fields.energy.value = fitted(fields.energy, energy);
    }
    fields.jacobi.value = fitted(fields.jacobi, jacobi);
    slider.ariaValueText = `h = ${spell(energy, 12)}`;
    find('#controls').style.setProperty('--decimals', String(decimals));
  }
  model.watch(['backdrop'], show);
  let step = '';
  follow(link, () => {
    // A step of the tour may narrow the slider, though the energy stays. Without a backdrop the fields show the link.
    const present = link.text('step') ?? '';
    if (present === step && model.parts.backdrop) return;
    step = present;
    asked = '';
    show();
  });
  model.watch(['runtime'], ({ runtime }) => {
    const presets = runtime?.catalog.presets.map(([settings, name]) => new Option(name, settings)) ?? [];
    menu.replaceChildren(new Option('Presets', ''), ...presets);
  });
}
