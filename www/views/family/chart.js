// The chart under a family's slider: the period and the stability of its members, each right below its place on the slider. The
// family and the chosen member go in, and one canvas is drawn. A click chooses the member there.

import { axisFor } from '../shared/chart.js';
import { css, followTheme, ramp, theme } from '../shared/colors.js';
import { find } from '../shared/dom.js';
import { blank, disk, label, polyline } from '../shared/pen.js';
import { spell } from '../shared/text.js';

/** @import { FamilyView } from '../../types.js' */

/** The room left and right of the plots, in the size of their letters. The slider is inset by as much, less half its thumb. */
const ROOM = { left: 3.4, right: 0.9 };

/** @typedef {{ place: (value: number) => number, ticks: { pixel: number, text: string }[] }} Axis */

/**
 * An axis of powers of ten from 1 on, with at most four ticks.
 * @param {number[]} values
 * @param {number[]} pixels Of its low end and its high one.
 * @returns {Axis}
 */
function logarithmicAxis(values, [from, to]) {
  const decades = Math.max(1, Math.log10(Math.max(...values)));
  /** @param {number} value */
  const place = (value) => from + ((to - from) * Math.log10(value)) / decades;
  const step = Math.ceil(Math.floor(decades) / 3);
  const marks = Array.from({ length: Math.floor(decades / step) + 1 }, (_, index) => 10 ** (index * step));
  return { place, ticks: marks.map((value) => ({ pixel: place(value), text: spell(value, 0) })) };
}

/** @param {import('../shared/dom.js').App} app */
export function mountFamilyChart({ model, explorer }) {
  const canvas = find('#family-chart', HTMLCanvasElement);
  let across = [0, 1];

  function draw() {
    const { family, member, backdrop } = model.parts;
    const context = blank(canvas);
    const colors = theme();
    const { em } = colors;
    const { clientWidth: width, clientHeight: height } = canvas;
    across = [ROOM.left * em, width - ROOM.right * em];
    if (!family || width === 0) return;
    context.font = colors.font;
    const faint = { color: colors.soft, halo: colors.raised };
    /** @param {number} position */
    const xOf = (position) => across[0] + position * (across[1] - across[0]);
    const chosen = member?.view?.family === family.key ? member.view : undefined;

    /** @type {(title: string, axis: Axis, measure: 'period' | 'stability', top: number) => void} */
    function plot(title, axis, measure, top) {
      for (const { pixel, text } of axis.ticks) {
        polyline(
          context,
          across.map((x) => [x, pixel]),
          { color: colors.wall },
        );
        label(context, text, [across[0] - 6, pixel], { ...faint, align: 'right' });
      }
      const members = /** @type {FamilyView} */ (family).members;
      const dots = members.map((one) => [xOf(one.position), axis.place(one[measure])]);
      for (let at = 1; at < dots.length; at++) {
        polyline(context, dots.slice(at - 1, at + 1), { color: css(ramp(members[at].position)), width: 2.5 });
      }
      for (const [at, { bifurcation }] of members.entries()) {
        if (bifurcation && measure === 'stability')
          disk(context, dots[at], 3, { fill: colors.raised, edge: colors.soft });
      }
      if (chosen?.position !== undefined) {
        disk(context, [xOf(chosen.position), axis.place(chosen[measure])], 5, {
          fill: colors.ink,
          edge: colors.raised,
        });
      }
      label(context, title, [0, top + 0.6 * em], { ...faint, align: 'left' });
    }

    if (family.gateway !== undefined) {
      const x = xOf(family.gateway);
      polyline(
        context,
        [1.2 * em, height - 0.6 * em].map((y) => [x, y]),
        { color: colors.torus },
      );
      label(context, 'Gateway', [Math.min(x, width - 2.2 * em), 0.6 * em], { ...faint, color: colors.torus });
    }
    const unit = backdrop?.system.units.time[1];
    const middle = 0.48 * height;
    const periods = axisFor(
      family.members.map(({ period }) => period),
      [middle - 0.4 * em, 1.7 * em],
      2.5,
    );
    plot(unit ? `Period, ${unit}` : 'Period', periods, 'period', 0);
    const stabilities = family.members.map(({ stability }) => stability);
    const title = 'Stability index: 1 is stable';
    plot(title, logarithmicAxis(stabilities, [height - 0.6 * em, middle + 2.2 * em]), 'stability', middle + 0.2 * em);
  }
  model.watch(['family', 'member'], draw);
  followTheme(model, canvas, draw);
  canvas.addEventListener('click', ({ offsetX }) => {
    // The slider follows only while it is not in use itself.
    find('#family-slider').blur();
    explorer.orbits.slide((offsetX - across[0]) / (across[1] - across[0]));
  });
}
