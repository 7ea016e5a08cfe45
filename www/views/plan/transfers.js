// The transfers with burns between the plan's two ends: a chart of the least cost for each time of flight, and a table. A click on a
// dot or on a row's button puts that transfer in the link, and so in the scene. While the search goes on, both show what it has so far.

import { dotAt, drawAxes } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { create, find, linkField, oncePerFrame, showNote } from '../shared/dom.js';
import { blank, disk, polyline } from '../shared/pen.js';

/** @param {import('../shared/dom.js').App} app */
export function mountTransferList({ link, model }) {
  const canvas = find('#costs', HTMLCanvasElement);
  const body = find('#transfer-rows tbody');
  const shownList = () => model.parts.transferSearch?.list ?? model.parts.transferSearch?.soFar;
  /** @param {number} index */
  const choose = (index) => link.update({ view: 'transfer', transfer: String(index + 1), paused: undefined });
  /** The pixels of each transfer. @type {number[][]} */
  let places = [];
  linkField(link, find('#burns', HTMLSelectElement), 'burns', { transfer: undefined, paused: undefined });

  const draw = oncePerFrame(() => {
    const { flight, backdrop } = model.parts;
    const list = shownList();
    if (!list?.rows.length || !backdrop || canvas.clientWidth === 0) return;
    const { rows, trade, speedUnit } = list;
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    /** @type {(name: string, unit: string, values: number[]) => import('../shared/chart.js').Axis} */
    const axis = (name, unit, values) => ({ title: unit ? `${name}, ${unit}` : name, values, color: colors.soft });
    const times = rows.map(({ time }) => time);
    const across = axis('Time of flight', backdrop.system.units.time[1], [0, list.longestFlight, ...times]);
    // From zero, so that costs which differ only by noise do not fill the chart.
    const costs = rows.map(({ cost }) => cost);
    const pixelOf = drawAxes(context, colors, across, axis('Cost', speedUnit, [0, speedUnit ? 1 : 0.001, ...costs]));
    places = rows.map(({ time, cost }) => pixelOf(time, cost));
    for (const place of places) disk(context, place, 2.5, { fill: colors.soft });
    // In steps, since only what was found is known: a cost holds until the time of the next cheaper transfer.
    const steps = trade.flatMap((row, index) => {
      const until = rows[trade[index + 1]]?.time ?? list.longestFlight;
      return [places[row], pixelOf(until, rows[row].cost)];
    });
    polyline(context, steps, { color: colors.ends[1] });
    for (const row of trade) disk(context, places[row], 3.5, { fill: colors.ends[1] });
    const chosen = flight?.row && places[flight.row - 1];
    if (chosen) disk(context, chosen, 6, { fill: colors.ink, edge: colors.raised });
  });
  canvas.addEventListener('click', (event) => {
    const index = dotAt(places, event);
    if (index !== undefined && model.parts.transferSearch?.list) choose(index);
  });
  followTheme(model, canvas, draw);

  model.watch(['transferSearch', 'plan', 'isPlanning'], ({ transferSearch, plan, isPlanning }) => {
    const waiting = plan?.burn.ends ? 'Waiting to search…' : plan?.burn.reason;
    showNote(find('#transfer-note'), transferSearch ?? { note: isPlanning ? '' : (waiting ?? '') });
    const progress = transferSearch?.progress;
    Object.assign(find('#transfer-progress'), { hidden: !progress, value: progress?.fraction ?? 0 });
    find('#burns-field').hidden = !plan?.burn.ends;
  });

  /** The list whose rows the table has. @type {ReturnType<typeof shownList> | null} */
  let listed = null;
  model.watch(['transferSearch'], ({ transferSearch }) => {
    if (listed === shownList()) return;
    listed = shownList();
    const { rows = [], ends = [] } = listed ?? {};
    find('#transfer-found').hidden = rows.length === 0;
    find('#plane-column').hidden = !rows.some(({ cells }) => cells.length > 4);
    find('#transfer-ends').textContent = ends[0] ? `Leaves the ${ends[0]}.\nReaches the ${ends[1]}.` : '';
    const tableRows = rows.map(({ cells }, index) => {
      const button = create(
        'button',
        {
          type: 'button',
          ariaLabel: `Select transfer ${index + 1}`,
          disabled: !transferSearch?.list,
          onclick: () => choose(index),
        },
        String(index + 1),
      );
      return create('tr', {}, ...[button, ...cells].map((cell) => create('td', {}, cell)));
    });
    body.replaceChildren(...tableRows);
  });
  model.watch(['transferSearch', 'flight'], ({ flight }) => {
    for (const [index, button] of body.querySelectorAll('button').entries())
      button.ariaPressed = String(index + 1 === flight?.row);
    const chosen = flight?.row ? shownList()?.rows[flight.row - 1] : undefined;
    showNote(find('#transfer-burns'), { note: chosen?.burns ?? '' });
    draw();
  });
}
