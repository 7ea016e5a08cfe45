// What the panel of a journey has besides that of any flight: a chart of the size of the craft's orbit against time, with the
// craft's present moment marked.

import { drawAgainstTime } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, oncePerFrame } from '../shared/dom.js';
import { blank, disk, label, polyline, stroke } from '../shared/pen.js';

/** @param {import('../shared/dom.js').App} app */
export function mountJourneyChart({ model }) {
  const canvas = find('#sizes', HTMLCanvasElement);
  const journey = () => (model.parts.flight?.whole === 'journey' ? model.parts.flight.view : undefined);

  const draw = oncePerFrame(() => {
    const { backdrop, flown } = model.parts;
    const view = journey();
    if (!view || !backdrop || canvas.clientWidth === 0) return;
    const { curve, times, duration } = view;
    const [{ values: sizes, levels }] = view.charts;
    const { units, bodiesInProse } = backdrop.system;
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    const marks = [...levels, /** @type {const} */ ([bodiesInProse[1], 1])];
    const pixelOf = drawAgainstTime(
      context,
      colors,
      { times, unit: units.time },
      {
        title: `Semimajor axis, in ${bodiesInProse[1]}’s`,
        values: marks.flatMap(([, size]) => [0.85 * size, 1.25 * size]),
        color: colors.soft,
      },
    );
    for (const [name, size] of marks) {
      const ends = [pixelOf(0, size), pixelOf(duration, size)];
      polyline(context, ends, { color: colors.ends[1], alpha: 0.6 });
      // The journey begins on the first level, so that one is named at the other end.
      const [end, align] =
        size === levels[0][1] ? /** @type {const} */ ([ends[1], 'right']) : /** @type {const} */ ([ends[0], 'left']);
      label(context, name, [end[0], end[1] - 9], { color: colors.ends[1], halo: colors.raised, align });
    }
    const place = (/** @type {number} */ index) => pixelOf(times[index], sizes[index]);
    // Beside the small body the craft is on no ellipse, so there the line is faint.
    const isAway = (/** @type {number} */ index) => Math.hypot(curve[3 * index], curve[3 * index + 1]) > backdrop.reach;
    stroke(context, times.length, place, { color: colors.soft, alpha: 0.45 });
    for (let index = 1; index < times.length; index++) {
      if (isAway(index)) polyline(context, [place(index - 1), place(index)], { color: colors.ink, width: 2 });
    }
    const now = times.findLastIndex((time) => time <= flown * duration);
    disk(context, place(Math.max(0, now)), 5, { fill: colors.ends[0], edge: colors.ink });
  });
  model.watch(['flight', 'flown'], draw);
  followTheme(model, canvas, draw);

  model.watch(['flight'], ({ backdrop }) => {
    canvas.hidden = !journey();
    find('#oterma').hidden = !journey() || backdrop?.system.key !== 'sun-jupiter';
  });
}
