// The atlas: a chart along the slider of what routes there are at every energy. Routes come in families, by how often
// they cross the plane through the small body. Each family is a band, which shows its range of the property that colors
// the routes. The model's atlas fills in energy by energy, and is drawn as it comes.

import { axisFor } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, follow, oncePerFrame } from '../shared/dom.js';
import { blank, disk, label, polyline } from '../shared/pen.js';
import { counted } from '../shared/text.js';
import { placeOf } from './scale.js';

/** For each coloring: its field in the atlas, its words, and the kind of its unit. */
const PROPERTIES = /** @type {const} */ ({
  'z-amplitude': { field: 'max_z', words: 'z amplitude', kind: 'length' },
  'closest-approach': { field: 'min_distance', words: 'Closest approach', kind: 'length' },
  'time-of-flight': { field: 'time_of_flight', words: 'Time of flight', kind: 'time' },
});

/** Narrower than these, in pixels, a band and the chart get short labels. Chosen by eye, to fit the long ones. */
const WIDE_BAND = 90;
const WIDE_CHART = 520;

/**
 * What follows the chart's title.
 * @param {boolean | undefined} isWhole
 * @param {number} families
 */
function describeState(isWhole, families) {
  if (!isWhole) return ', computing…';
  return families > 0 ? '' : ': no family clears the keep-out sphere';
}

/** @param {import('../shared/dom.js').App} app */
export function mountAtlas({ link, model }) {
  const canvas = find('#atlas', HTMLCanvasElement);
  const button = find('#show-atlas');
  const isShown = () => link.value('atlas') === '1';
  button.addEventListener('click', () => link.update({ atlas: isShown() ? undefined : '1' }));

  const draw = oncePerFrame(() => {
    const { atlas, backdrop } = model.parts;
    const colors = theme();
    const { clientWidth: width, clientHeight: height } = canvas;
    const context = Object.assign(blank(canvas), { font: colors.font });
    if (width === 0 || !backdrop) return;
    const faint = /** @type {const} */ ({ color: colors.soft, halo: colors.paper, align: 'left' });
    const color = /** @type {keyof typeof PROPERTIES} */ (link.value('color') ?? 'z-amplitude');
    const { field, words, kind } = PROPERTIES[color];
    const [size, unit] = backdrop.system.units[kind];
    const families = atlas?.families.filter(({ samples }) => samples.length > 0) ?? [];
    const title = unit ? `${words} in ${unit}` : words;
    label(context, title + describeState(atlas?.isWhole, families.length), [0, 8], faint);
    canvas.dataset.drawn = atlas?.isWhole ? String(families.length) : '';
    if (families.length === 0) return;

    const values = families.flatMap(({ samples }) =>
      samples.flatMap((sample) => sample[field].map((value) => value * size)),
    );
    const up = axisFor(values, [height - 2, 20], 4);
    /** @param {number} energy */
    const across = (energy) => width * placeOf(backdrop.system.slider, energy);
    for (const { pixel, text } of up.ticks) {
      polyline(
        context,
        [
          [0, pixel],
          [width, pixel],
        ],
        { color: colors.wall },
      );
      label(context, text, [0, pixel - 2], faint);
    }
    for (const [index, { samples, crossings, meets_keep_out: contact }] of families.entries()) {
      const color = [...colors.ends, colors.torus][index % 3];
      const [lows, highs] = [0, 1].map((end) =>
        samples.map((sample) => [across(sample.energy), up.place(sample[field][end] * size)]),
      );
      const outline = [...lows, ...highs.toReversed(), lows[0]];
      polyline(context, outline, { color, width: 1.5 });
      context.fillStyle = color;
      context.globalAlpha = 0.18;
      context.fill();
      context.globalAlpha = 1;
      const [start] = lows[0];
      const [x, bottom] = lows[lows.length - 1];
      const [, top] = highs[highs.length - 1];
      const name = x - start > WIDE_BAND ? counted(crossings, 'crossing') : String(crossings);
      label(context, name, [x - 5, Math.min(0.5 * (top + bottom), height - 9)], {
        ...faint,
        color: colors.ink,
        align: 'right',
      });
      if (contact) disk(context, [across(contact), height - 5], 3.5, { fill: color, edge: colors.paper });
    }
    if (families.some((family) => family.meets_keep_out) && atlas?.isWhole) {
      const key = width > WIDE_CHART ? '● meets the keep-out sphere' : '● keep-out';
      label(context, key, [width, 8], { ...faint, align: 'right' });
    }
    const present = across(backdrop.energy);
    polyline(
      context,
      [
        [present, 18],
        [present, height],
      ],
      { color: colors.ink, alpha: 0.6 },
    );
  });
  follow(link, () => {
    canvas.hidden = !isShown();
    button.ariaPressed = String(isShown());
    draw();
  });
  model.watch(['atlas', 'backdrop'], draw);
  followTheme(model, canvas, draw);
}
