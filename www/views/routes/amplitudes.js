// The departure's z amplitude against the arrival's: the pairs of orbits that can be joined for free.

import { axisFor } from '../shared/chart.js';
import { coloring, css, darkScheme, ramp, theme } from '../shared/colors.js';
import { blank, find, follow, oncePerFrame } from '../shared/dom.js';
import { disk, label, stroke } from '../shared/pen.js';

/** The room above, below and right of the plot, and how near the pointer must be to a dot, in pixels. */
const [TOP, BOTTOM, RIGHT] = [28, 40, 12];
const PICKING_DISTANCE = 14;

/** @param {import('../shared/dom.js').App} app */
export function mountAmplitudes({ link, model, explorer }) {
  const canvas = find('#amplitudes', HTMLCanvasElement);
  /** The pixels of each listed route. @type {number[][]} */
  let places = [];

  const draw = oncePerFrame(() => {
    const [{ picture, amplitudes, highlight, selection, backdrop }, colors] = [model.parts, theme()];
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (width === 0) return;
    const context = Object.assign(blank(canvas), { font: colors.font });
    const faint = { color: colors.soft, halo: colors.raised };
    places = [];
    // A planar route is the one pair of amplitude 0, far from all the rest.
    const ends = [0, 1].map((side) => amplitudes?.filter((value, index) => index % 2 === side && value > 0) ?? []);
    canvas.dataset.drawn = String(ends[0].length);
    if (!picture || !amplitudes || !backdrop || ends[0].length === 0)
      return label(context, picture?.count ? 'Following the orbits…' : 'No routes.', [width / 2, height / 2], faint);

    const up = axisFor(ends[1], [height - BOTTOM, TOP], 4);
    const left = 10 + Math.max(...up.ticks.map(({ text }) => context.measureText(text).width));
    const across = axisFor(ends[0], [left, width - RIGHT], Math.max(2, (width - left) / (2.2 * left)));
    /** @type {(pairs: Float32Array, index: number) => number[]} */
    const place = (pairs, index) => [across.place(pairs[2 * index]), up.place(pairs[2 * index + 1])];
    for (const { pixel, text } of up.ticks) {
      stroke(context, 2, (end) => [end ? width - RIGHT : left, pixel], { color: colors.wall });
      label(context, text, [left - 6, pixel], { ...faint, align: 'right' });
    }
    for (const { pixel, text } of across.ticks) {
      stroke(context, 2, (end) => [pixel, end ? TOP : height - BOTTOM], { color: colors.wall });
      label(context, text, [Math.min(pixel, width - left / 2), height - BOTTOM + 11], faint);
    }
    const [{ from, to }, unit] = [
      backdrop.scenario,
      backdrop.system.units.length[1] && `, ${backdrop.system.units.length[1]}`,
    ];
    label(context, `Reaching ${to}: z amplitude${unit} ↑`, [4, 12], { ...faint, color: colors.ends[1], align: 'left' });
    label(context, `Leaving ${from}: z amplitude${unit} →`, [width - 4, height - 9], {
      ...faint,
      color: colors.ends[0],
      align: 'right',
    });

    context.beginPath();
    context.rect(left, TOP, width - left - RIGHT, height - TOP - BOTTOM);
    context.clip();
    const { fraction } = coloring(picture, link);
    places = Array.from({ length: amplitudes.length / 2 }, (_, index) => place(amplitudes, index));
    places.forEach((pixel, index) => disk(context, pixel, 2.2, { fill: css(ramp(fraction(picture.marks, index))) }));
    for (let index = 0; highlight && 2 * index < highlight.amplitudes.length; index++)
      disk(context, place(highlight.amplitudes, index), 3, { fill: colors.torus });
    if (selection) disk(context, place(selection.amplitudes, 0), 5, { fill: colors.ink, edge: colors.raised });
  });
  model.watch(['picture', 'amplitudes', 'highlight', 'selection'], draw);
  follow(link, draw);
  darkScheme.addEventListener('change', draw);
  new ResizeObserver(draw).observe(canvas);

  canvas.addEventListener('click', ({ offsetX, offsetY }) => {
    const distances = places.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY) || Infinity);
    const least = Math.min(...distances);
    if (least < PICKING_DISTANCE) explorer.choose({ index: distances.indexOf(least) });
  });
}
