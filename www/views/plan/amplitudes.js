// A chart of the pairs of orbits that can be joined for free. Each route is a dot: across is how far the orbit that it
// leaves rises out of the plane, its z amplitude, and up is the same for the orbit that it reaches. The model's
// amplitudes go in, and a click on a dot selects its route.

import { dotAt, drawAxes } from '../shared/chart.js';
import { coloring, css, followTheme, ramp, theme } from '../shared/colors.js';
import { find, follow, oncePerFrame } from '../shared/dom.js';
import { blank, disk, label } from '../shared/pen.js';

/** @param {import('../shared/dom.js').App} app */
export function mountAmplitudes({ link, model, explorer }) {
  const canvas = find('#amplitudes', HTMLCanvasElement);
  /** The pixels of each listed route. @type {number[][]} */
  let places = [];

  const draw = oncePerFrame(() => {
    const { picture, amplitudes, highlight, selection, backdrop } = model.parts;
    const colors = theme();
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0) return;
    const context = Object.assign(blank(canvas), { font: colors.font });
    const faint = { color: colors.soft, halo: colors.raised };
    places = [];
    // A planar route is the one pair of amplitude 0, far from all the rest.
    const [leaving, reaching] = [0, 1].map(
      (side) => amplitudes?.filter((value, index) => index % 2 === side && value > 0) ?? [],
    );
    canvas.dataset.drawn = String(leaving.length);
    if (!picture || !amplitudes || !backdrop || leaving.length === 0) {
      label(context, picture?.count ? 'Following the orbits…' : 'No routes.', [width / 2, height / 2], faint);
      return;
    }

    const { from, to } = backdrop.scenario;
    const [, unitName] = backdrop.system.units.length;
    const unit = unitName ? `, ${unitName}` : '';
    const pixelOf = drawAxes(
      context,
      colors,
      { values: leaving, title: `Leaving ${from}: z amplitude${unit}`, color: colors.ends[0] },
      { values: reaching, title: `Reaching ${to}: z amplitude${unit}`, color: colors.ends[1] },
    );
    /** @type {(pairs: Float32Array, index: number) => number[]} */
    const place = (pairs, index) => pixelOf(pairs[2 * index], pairs[2 * index + 1]);
    const { fraction } = coloring(picture, link);
    places = Array.from({ length: amplitudes.length / 2 }, (_, index) => place(amplitudes, index));
    for (const [index, pixel] of places.entries()) {
      disk(context, pixel, 2.2, { fill: css(ramp(fraction(picture.marks, index))) });
    }
    if (highlight) {
      for (let index = 0; 2 * index < highlight.amplitudes.length; index++) {
        disk(context, place(highlight.amplitudes, index), 3, { fill: colors.torus });
      }
    }
    if (selection) disk(context, place(selection.amplitudes, 0), 5, { fill: colors.ink, edge: colors.raised });
  });
  model.watch(['picture', 'amplitudes', 'highlight', 'selection'], draw);
  follow(link, draw);
  followTheme(model, canvas, draw);

  canvas.addEventListener('click', (event) => {
    const index = dotAt(places, event);
    if (index !== undefined) explorer.choose({ index });
  });
}
