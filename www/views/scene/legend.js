// The scene's legend, which says what the routes' colors mean. Its menu sets the link's `color` to one of a route's
// properties, and its ramp shows that property's range over the present set.

import { coloring, css, darkScheme, ramp } from '../shared/colors.js';
import { find, follow } from '../shared/dom.js';
import { hidesSet } from './flight.js';
import { readableUnit, spell } from '../shared/text.js';

/** @param {import('../shared/dom.js').App} app */
export function mountLegend({ link, model }) {
  const menu = find('#color', HTMLSelectElement);
  menu.addEventListener('change', () => link.update({ color: menu.value === 'z-amplitude' ? undefined : menu.value }));

  function draw() {
    const routes = model.parts.forecast ?? model.parts.picture;
    const { stage } = model.parts;
    const isUncolored = hidesSet(model.parts) || stage === 'bare' || stage === 'route' || link.value('stars') === 1;
    find('#legend').hidden = !routes?.curves.length || Boolean(isUncolored);
    if (!routes?.curves.length) return;
    if (menu.length === 0) menu.append(...routes.properties.map(({ name, label }) => new Option(label, name)));
    const { name, range, unit: usualUnit } = coloring(routes, link);
    const [factor, unit] = readableUnit(range[1], usualUnit);
    const [low, high] = range.map((value) => value * factor);
    // Enough decimals for two or three digits of the range's width.
    const decimals = Math.min(9, Math.max(0, Math.ceil(1.5 - Math.log10(high - low || 1))));
    menu.value = name;
    find('#ramp').style.background =
      `linear-gradient(to right, ${[0, 0.25, 0.5, 0.75, 1].map((fraction) => css(ramp(fraction)))})`;
    find('#ramp-ends :first-child').textContent = spell(low, decimals);
    find('#ramp-ends :last-child').textContent = `${spell(high, decimals)} ${unit}`;
  }
  model.watch(['picture', 'forecast', 'transfers', 'flight', 'stage'], draw);
  follow(link, draw);
  darkScheme.addEventListener('change', draw);
}
