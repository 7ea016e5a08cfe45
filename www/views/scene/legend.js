// Says what the colors mean, and chooses it.

import { coloring, css, darkScheme, ramp } from '../shared/colors.js';
import { find, follow, spell } from '../shared/dom.js';

/** @param {import('../shared/dom.js').App} app */
export function mountLegend({ link, model }) {
  const menu = find('#color', HTMLSelectElement);
  menu.addEventListener('change', () => link.update({ color: menu.value === 'z-amplitude' ? undefined : menu.value }));

  function draw() {
    const { picture } = model.parts;
    find('#legend').hidden = !picture?.count;
    if (!picture) return;
    if (menu.length === 0) menu.append(...picture.properties.map(({ name, label }) => new Option(label, name)));
    const { name, range, unit } = coloring(picture, link);
    const decimals = Math.min(9, Math.max(0, Math.ceil(1.5 - Math.log10(range[1] - range[0] || 1))));
    menu.value = name;
    find('#ramp').style.background =
      `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((fraction) => css(ramp(fraction)))})`;
    find('#ramp-ends :first-child').textContent = spell(range[0], decimals);
    find('#ramp-ends :last-child').textContent = `${spell(range[1], decimals)} ${unit}`;
  }
  model.watch(['picture'], draw);
  follow(link, draw);
  darkScheme.addEventListener('change', draw);
}
