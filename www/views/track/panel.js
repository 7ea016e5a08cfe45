// What the panel of a flown path has besides that of any flight: its file, the switch that flies its first state, the way on to the
// orbit that it is next to, and a chart of its Jacobi constant.

import { settingsOf } from '../../state/link.js';
import { drawAgainstTime } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, follow, oncePerFrame } from '../shared/dom.js';
import { blank, disk, stroke } from '../shared/pen.js';

/** What the switch asks for: the closest that our model can follow a real craft. */
const FLYING = { fly: '1', forces: 'full', 'area-to-mass': 'fit' };
/** The chart leaves out this share of the values at either extreme, so that a launch or a close pass does not flatten the rest. */
const OUTLYING = 0.01;

/** @param {import('../shared/dom.js').App} app */
export function mountTrack({ link, model }) {
  const viewOf = () => (model.parts.flight?.whole === 'track' ? model.parts.flight.view : undefined);
  find('#track-file').addEventListener('click', () => find('#file').click());

  const toggle = find('#flown');
  const isFlown = () => ['1', 'true'].includes(link.text('fly') ?? '');
  toggle.addEventListener('click', () =>
    link.update(isFlown() ? Object.fromEntries(Object.keys(FLYING).map((key) => [key, undefined])) : FLYING),
  );
  follow(link, () => (toggle.ariaChecked = String(isFlown())));

  /** @param {(place: string) => Record<string, string>} keysFor */
  const goOn = (keysFor) => () =>
    link.replace({ ...settingsOf(link.scenarioText()), ...keysFor(viewOf()?.orbit?.place ?? '') });
  find('#track-orbit').addEventListener(
    'click',
    goOn((place) => ({ view: 'orbit', place })),
  );
  find('#track-plan').addEventListener(
    'click',
    goOn((departure) => ({ view: 'transfer', departure })),
  );

  const canvas = find('#jacobis', HTMLCanvasElement);
  model.watch(['flight', 'track'], ({ track }) => {
    find('#track-title').textContent = track?.file.name ?? 'A flown path';
    find('#track-help').hidden = Boolean(track);
    canvas.hidden = toggle.hidden = !viewOf();
    find('#track-ways').hidden = !viewOf()?.orbit;
  });

  const draw = oncePerFrame(() => {
    const { backdrop, flown } = model.parts;
    const view = viewOf();
    if (!view || !backdrop || canvas.clientWidth === 0) return;
    const [{ values, levels }] = view.charts;
    const [[, first]] = levels;
    const sorted = values.toSorted();
    const range = [OUTLYING, 1 - OUTLYING].map((share) => first + sorted[Math.round(share * (sorted.length - 1))]);
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    const axis = { title: 'Jacobi constant', values: range, color: colors.soft };
    const pixelOf = drawAgainstTime(context, colors, { times: view.times, unit: backdrop.system.units.time }, axis);
    const place = (/** @type {number} */ index) => pixelOf(view.times[index], first + values[index]);
    stroke(context, values.length, place, { color: colors.ink, width: 1.5 });
    const now = view.times.findLastIndex((time) => time <= flown * view.duration);
    disk(context, place(Math.max(0, now)), 5, { fill: colors.ends[0], edge: colors.ink });
  });
  model.watch(['flight', 'flown'], draw);
  followTheme(model, canvas, draw);
}
