// Charts of one quantity over all the orbits around the departure's point: how far the series stray, and how near the mesh comes to the
// other one. Each is a map of colored cells inside the flat orbit, with a scale beside it.

import { css, ramp } from '../shared/colors.js';
import { label, stroke } from '../shared/pen.js';

/** @import { Diagram } from '../shared/chart.js' */

/** The scale of errors stays the same at every order, so that a change of order shows. These are its marks, as powers of ten of a km. */
const ERROR_MARKS = /** @type {const} */ ([
  [-6, '1 mm'],
  [-3, '1 m'],
  [0, '1 km'],
]);
const ERROR_RANGE = [-7, 2];

/**
 * @param {Diagram} diagram
 * @param {number[]} range The values that the two ends of the ramp stand for.
 * @param {(readonly [number, string])[]} marks Values to name beside it.
 */
function drawMap({ context, theme, sketch: { map } }, [low, high], marks) {
  if (!map) return;
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const radius = 0.5 * Math.min(height - 6, 0.55 * width);
  const scale = radius / map.rim.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const middle = radius + 0.06 * width;
  /** @type {(values: Float32Array, at: number) => number[]} */
  const place = (values, at) => [middle + scale * values[at], 0.5 * height - scale * values[at + 1]];

  // Cells overlap a little, so that no seams show.
  const side = scale * map.side + 0.6;
  for (let at = 0; at < map.cells.length; at += 3) {
    const [x, y] = place(map.cells, at);
    context.fillStyle = css(ramp((map.cells[at + 2] - low) / (high - low)));
    context.fillRect(x - side / 2, y - side / 2, side, side);
  }
  stroke(context, map.rim.length / 2, (index) => place(map.rim, 2 * index), { color: theme.ends[0], width: 2 });

  const left = middle + radius + 1.5 * theme.em;
  const [top, bottom] = [theme.em, height - theme.em];
  const gradient = context.createLinearGradient(0, bottom, 0, top);
  for (const share of [0, 0.25, 0.5, 0.75, 1]) gradient.addColorStop(share, css(ramp(share)));
  context.fillStyle = gradient;
  context.fillRect(left, top, 0.7 * theme.em, bottom - top);
  for (const [value, text] of marks) {
    const y = bottom + ((top - bottom) * (value - low)) / (high - low);
    label(context, text, [left + 1.2 * theme.em, y], { color: theme.soft, halo: theme.raised, align: 'left' });
  }
}

/** @param {Diagram} diagram */
export function drawErrors(diagram) {
  const { system, scenario } = diagram.backdrop;
  const [length, unit] = system.units.length;
  // The cells are in the system's own unit of length.
  const own = (/** @type {number} */ power) => power - (unit ? Math.log10(length) : 6);
  const marks = ERROR_MARKS.map(
    ([power, text]) => /** @type {const} */ ([own(power), unit ? text : `1e${own(power)}`]),
  );
  drawMap(diagram, ERROR_RANGE.map(own), marks);
  return `How far order ${scenario.order} strays in a turn, for each orbit around ${scenario.from}. The rim is the flat one.`;
}

/** @param {Diagram} diagram */
export function drawDistances(diagram) {
  const values = diagram.sketch.map?.cells.filter((_, index) => index % 3 === 2) ?? [];
  const [near, far] = [Math.min(...values), Math.max(...values)];
  drawMap(
    diagram,
    [near, far],
    [
      [near, 'nearly meets'],
      [far, 'far off'],
    ],
  );
  return `The orbits around ${diagram.backdrop.scenario.from}. Blank where no dot gets to the section.`;
}
