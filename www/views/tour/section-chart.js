// The chart of the two tubes' curves on the section, close up where they meet. Its window stays the same at every energy, so that the
// curves are seen to move.

import { drawAxes } from '../shared/chart.js';
import { disk, label, polyline } from '../shared/pen.js';
import { counted, readableUnit } from '../shared/text.js';

/** The window, in local units: y, and its rate of change. Chosen by eye, to hold the tips of both curves around their first meeting. */
export const PLACES = [-0.108, -0.022];
export const SPEEDS = [-0.115, 0.135];

/**
 * A tube's curve as pairs of numbers. Where part of the tube is lost to the small body, it begins after that gap.
 * @param {Float32Array} values
 */
function pairsOf(values) {
  const pairs = Array.from({ length: values.length / 2 }, (_, index) => [values[2 * index], values[2 * index + 1]]);
  const gap = pairs.findIndex(([y]) => Number.isNaN(y));
  const inOrder = gap < 0 ? pairs : [...pairs.slice(gap), ...pairs.slice(0, gap)];
  return inOrder.filter(([y]) => !Number.isNaN(y));
}

/**
 * Both curves, and a dot where they meet.
 * @param {Pick<import('../shared/chart.js').Diagram, 'context' | 'theme'>} diagram
 * @param {NonNullable<import('../../types.js').Sketch['section']>} section
 * @param {(pair: number[]) => number[]} place
 * @param {string[]} [colors] Of the two dots.
 */
export function drawLoops({ context, theme }, section, place, colors = theme.pair) {
  for (const [side, curve] of section.curves.entries()) {
    polyline(context, pairsOf(curve).map(place), { color: theme.ends[side], width: 2.5 * theme.weight });
  }
  for (const [index, meeting] of pairsOf(section.meetings).entries()) {
    disk(context, place(meeting), 0.45 * theme.em, { fill: colors[index % 2], edge: theme.raised });
  }
}

/** @param {import('../shared/chart.js').Diagram} diagram */
export function drawSection({ context, theme, sketch: { section }, backdrop: { system, scenario } }) {
  if (!section) return undefined;
  const [length, usualUnit] = system.localLength;
  const [factor, unit] = readableUnit(-PLACES[0] * length, usualUnit);
  // The tubes pass on the side of negative y, and the chart counts the distance.
  const across = (/** @type {number} */ y) => -y * length * factor;
  const up = (/** @type {number} */ speed) => speed * (section.speedUnit ?? 1);
  const pixelOf = drawAxes(
    context,
    theme,
    {
      values: PLACES.map(across),
      title: `Its place: ${unit || 'distance'} from ${system.bodiesInProse[1]}`,
      color: theme.soft,
    },
    {
      values: SPEEDS.map(up),
      title: `Its velocity along the section${section.speedUnit ? ', m/s' : ''}`,
      color: theme.soft,
    },
  );
  const place = (/** @type {number[]} */ [y, speed]) => pixelOf(across(y), up(speed));

  drawLoops({ context, theme }, section, place);
  const names = [`leaves ${scenario.from}`, `settles at ${scenario.to}`];
  for (const [side, name] of names.entries()) {
    const inside = place([-0.045, side === 0 ? 0.115 : -0.095]);
    label(context, name, inside, { color: theme.ends[side], halo: theme.raised });
  }

  const meetings = pairsOf(section.meetings);
  if (meetings.length === 0) return 'They miss in velocity: no route this way.';
  return meetings.length === 2 ? 'The loops cross twice: two routes.' : `${counted(meetings.length, 'route')} found.`;
}
