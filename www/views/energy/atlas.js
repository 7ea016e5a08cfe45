// The atlas: along the slider, the range that each family has of the property that colors the routes.

import { axisFor } from '../shared/chart.js';
import { darkScheme, theme } from '../shared/colors.js';
import { blank, counted, find, follow, oncePerFrame } from '../shared/dom.js';
import { disk, label, stroke } from '../shared/pen.js';
import { lookUp } from './slider.js';

/** For each coloring: its field in the atlas, its words, and the kind of its unit. */
const PROPERTIES = /** @type {const} */ ({
  'z-amplitude': ['max_z', 'z amplitude', 'length'],
  'closest-approach': ['min_distance', 'Closest approach', 'length'],
  'time-of-flight': ['time_of_flight', 'Time of flight', 'time'],
});

/** @param {import('../shared/dom.js').App} app */
export function mountAtlas({ link, model }) {
  const [canvas, button] = [find('#atlas', HTMLCanvasElement), find('#show-atlas')];
  const isShown = () => link.value('atlas') === '1';
  button.addEventListener('click', () => link.update({ atlas: isShown() ? undefined : '1' }));

  const draw = oncePerFrame(() => {
    const [{ atlas, backdrop }, colors] = [model.parts, theme()];
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (width === 0 || !backdrop) return;
    const context = Object.assign(blank(canvas), { font: colors.font });
    const faint = /** @type {const} */ ({ color: colors.soft, halo: colors.paper, align: 'left' });
    const [field, words, kind] = PROPERTIES[link.value('color') ?? 'z-amplitude'];
    const [size, unit] = backdrop.system.units[kind];
    const families = atlas?.families.filter(({ samples }) => samples.length > 0) ?? [];
    const state = atlas?.isWhole
      ? families.length > 0
        ? ''
        : ': no family clears the keep-out sphere'
      : ', computing…';
    label(context, `${words}${unit && ` in ${unit}`}${state}`, [0, 8], faint);
    canvas.dataset.drawn = atlas?.isWhole ? String(families.length) : '';
    if (families.length === 0) return;

    const values = families.flatMap(({ samples }) =>
      samples.flatMap((sample) => sample[field].map((value) => value * size)),
    );
    const up = axisFor(values, [height - 2, 20], 4);
    /** @param {number} energy */
    const across = (energy) => width * lookUp(backdrop.system.slider, 1, energy);
    for (const { pixel, text } of up.ticks) {
      stroke(context, 2, (end) => [end * width, pixel], { color: colors.wall });
      label(context, text, [0, pixel - 2], faint);
    }
    families.forEach(({ samples, crossings, meets_keep_out: contact }, index) => {
      const color = [...colors.ends, colors.torus][index % 3];
      const [lows, highs] = [0, 1].map((end) =>
        samples.map((sample) => [across(sample.energy), up.place(sample[field][end] * size)]),
      );
      const outline = [...lows, ...highs.toReversed(), lows[0]];
      stroke(context, outline.length, (point) => outline[point], { color, width: 1.5 });
      Object.assign(context, { fillStyle: color, globalAlpha: 0.18 }).fill();
      context.globalAlpha = 1;
      const [[x, bottom], [, top]] = [lows[lows.length - 1], highs[highs.length - 1]];
      const name = x - lows[0][0] > 90 ? counted(crossings, 'crossing') : String(crossings);
      label(context, name, [x - 5, Math.min(0.5 * (top + bottom), height - 9)], {
        ...faint,
        color: colors.ink,
        align: 'right',
      });
      if (contact) disk(context, [across(contact), height - 5], 3.5, { fill: color, edge: colors.paper });
    });
    if (families.some((family) => family.meets_keep_out) && atlas?.isWhole)
      label(context, width > 520 ? '● meets the keep-out sphere' : '● keep-out', [width, 8], {
        ...faint,
        align: 'right',
      });
    stroke(context, 2, (end) => [across(backdrop.energy), end ? height : 18], { color: colors.ink, alpha: 0.6 });
  });
  follow(link, () => {
    canvas.hidden = !isShown();
    button.ariaPressed = String(isShown());
    draw();
  });
  model.watch(['atlas', 'backdrop'], draw);
  darkScheme.addEventListener('change', draw);
  new ResizeObserver(draw).observe(canvas);
}
