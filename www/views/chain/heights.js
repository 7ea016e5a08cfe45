// A chart of a chain's height above the plane against time, with the heights of its first and its last orbit, and the craft's present
// moment marked.

import { drawAgainstTime } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, oncePerFrame } from '../shared/dom.js';
import { blank, disk, label, polyline, stroke } from '../shared/pen.js';

/** The chart's range, in the craft's greatest height. It leaves room above for the names of the two heights. */
const RANGE = [-1.05, 1.6];

/** @param {import('../shared/dom.js').App} app */
export function mountHeights({ model }) {
  const canvas = find('#heights', HTMLCanvasElement);
  const chain = () => (model.parts.flight?.whole === 'chain' ? model.parts.flight.view : undefined);

  const draw = oncePerFrame(() => {
    const { backdrop, flown, real } = model.parts;
    const view = chain();
    if (!view || !backdrop || canvas.clientWidth === 0) return;
    const { times, duration } = view;
    const [{ values: heights, levels }] = view.charts;
    const { units } = backdrop.system;
    const [perLength, lengthUnit] = units.length;
    const span = [times[0], times[times.length - 1]];
    const highest = perLength * heights.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
    const range = RANGE.map((share) => share * highest);
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    const pixelOf = drawAgainstTime(
      context,
      colors,
      { times, unit: units.time },
      { title: lengthUnit ? `Height, ${lengthUnit}` : 'Height', values: range, color: colors.soft },
    );
    const place = (/** @type {number} */ index) => pixelOf(times[index], heights[index] * perLength);
    stroke(context, times.length, place, { color: colors.ink, width: 1.5 });
    for (const [end, [name, height]] of levels.entries()) {
      const color = end === 0 ? colors.ends[0] : colors.ink;
      const line = [0, 0.25].map((share) => span[end] + share * (span[1 - end] - span[end]));
      polyline(
        context,
        line.map((time) => pixelOf(time, height * perLength)),
        { color, alpha: 0.7 },
      );
      const [x, y] = pixelOf(span[end], range[1]);
      label(context, name, [x, y + 4], {
        color,
        halo: colors.raised,
        align: end === 0 ? 'left' : 'right',
      });
    }
    // In the real sky the player keeps another clock.
    const now = times.findLastIndex((time) => time <= flown * duration);
    if (!real?.view) disk(context, place(Math.max(0, now)), 5, { fill: colors.ends[0], edge: colors.ink });
  });
  model.watch(['flight', 'flown', 'real'], draw);
  followTheme(model, canvas, draw);
  model.watch(['flight'], () => {
    canvas.hidden = !chain();
  });
}
