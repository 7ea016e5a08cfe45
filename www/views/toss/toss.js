// The panels that throw a craft and that nudge the selected route. Their sliders write the link's `throw` and `nudge`, so both work
// without a pointer, and each says what became of the craft.

import { find, follow, linkSlider } from '../shared/dom.js';
import { spell } from '../shared/text.js';

/** Until a craft is thrown, the sliders stand for one that enters by L1. */
const USUAL_THROW = [0.19, 0, 210];

/** @param {import('../shared/dom.js').App} app */
export function mountToss({ link, model }) {
  const sliders = [...find('#throw').querySelectorAll('input')];
  for (const slider of sliders) {
    slider.addEventListener('input', () =>
      link.update({ throw: sliders.map(({ value }) => value).join('_'), nudge: undefined, paused: undefined }, 'throw'),
    );
  }
  const nudge = find('#nudge input', HTMLInputElement);
  // There is one craft, so a nudge takes it from a throw.
  linkSlider(link, nudge, 'nudge', { throw: undefined, paused: undefined });

  function show() {
    const { thrown, nudged, backdrop } = model.parts;
    const launch = link.value('throw') ?? USUAL_THROW;
    const size = link.value('nudge') ?? 0;
    for (const [index, slider] of sliders.entries()) slider.valueAsNumber = launch[index];
    const unit = backdrop?.system.units.time[1] && backdrop.system.units.length[1] ? 'mm/s' : 'millionths';
    nudge.ariaValueText = find('#nudge output').textContent = `${size > 0 ? '+' : ''}${spell(size, 3)} ${unit}`;
    find('#throw-note').textContent = thrown?.message ?? '';
    find('#nudge-note').textContent = size ? (nudged?.message ?? '') : 'With no nudge it stays in the neck for ever.';
  }
  follow(link, show);
  model.watch(['thrown', 'nudged', 'backdrop'], show);
}
