// The chart of the two tubes' curves on the section, close up where they meet. Its window stays the same at every energy, so that the
// curves are seen to move.

import { drawAxes } from '../shared/chart.js';
import { disk, label, polyline } from '../shared/pen.js';
import { counted, readableUnit } from '../shared/text.js';

/** The window, in local units: y, and its rate of change. Chosen by eye, to hold the tips of both curves around their first meeting. */
const PLACES = [-0.108, -0.022];
const SPEEDS = [-0.115, 0.135];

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

  for (const [side, curve] of section.curves.entries()) {
    polyline(context, pairsOf(curve).map(place), { color: theme.ends[side], width: 2.5 * theme.weight });
    Object.assign(context, { fillStyle: theme.ends[side], globalAlpha: 0.16 }).fill();
    context.globalAlpha = 1;
  }
  const names = [`leaves ${scenario.from}`, `settles at ${scenario.to}`];
  for (const [side, name] of names.entries()) {
    const inside = place([-0.045, side === 0 ? 0.115 : -0.095]);
    label(context, name, inside, { color: theme.ends[side], halo: theme.raised });
  }

  const meetings = pairsOf(section.meetings);
  for (const [index, meeting] of meetings.entries()) {
    disk(context, place(meeting), 0.42 * theme.em, { fill: theme.pair[index % 2], edge: theme.raised });
  }
  if (meetings.length === 0) return 'They miss: the velocities differ. No direct route.';
  return meetings.length === 2 ? 'The loops cross twice: two routes.' : `${counted(meetings.length, 'route')} found.`;
}
