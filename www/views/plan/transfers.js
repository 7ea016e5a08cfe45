// The transfers with a burn between the plan's two ends: a chart of each one's burn against its time of flight, and a table. A click on a dot or on
// a row's button puts that transfer in the link, and so in the scene.

import { dotAt, drawAxes } from '../shared/chart.js';
import { followTheme, theme } from '../shared/colors.js';
import { create, find, oncePerFrame, showNote } from '../shared/dom.js';
import { blank, disk } from '../shared/pen.js';

/** @param {import('../shared/dom.js').App} app */
export function mountTransferList({ link, model }) {
  const canvas = find('#costs', HTMLCanvasElement);
  const body = find('#transfer-rows tbody');
  /** @param {number} index */
  const choose = (index) => link.update({ view: 'transfer', transfer: String(index + 1), paused: undefined });
  /** The pixels of each transfer. @type {number[][]} */
  let places = [];

  const draw = oncePerFrame(() => {
    const { transferSearch: transfers, flight, backdrop } = model.parts;
    if (!transfers?.list?.rows.length || !backdrop || canvas.clientWidth === 0) return;
    const { rows, speedUnit } = transfers.list;
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    /** @type {(name: string, unit: string, values: number[]) => import('../shared/chart.js').Axis} */
    const axis = (name, unit, values) => ({ title: unit ? `${name}, ${unit}` : name, values, color: colors.soft });
    const across = axis(
      'Time of flight',
      backdrop.system.units.time[1],
      rows.map(({ time }) => time),
    );
    // From zero, so that costs which differ only by noise do not fill the chart.
    const costs = rows.map(({ cost }) => cost);
    const pixelOf = drawAxes(context, colors, across, axis('Burn', speedUnit, [0, speedUnit ? 1 : 0.001, ...costs]));
    places = rows.map(({ time, cost }) => pixelOf(time, cost));
    for (const place of places) disk(context, place, 3.5, { fill: colors.ends[1] });
    const chosen = flight?.row && places[flight.row - 1];
    if (chosen) disk(context, chosen, 6, { fill: colors.ink, edge: colors.raised });
  });
  canvas.addEventListener('click', (event) => {
    const index = dotAt(places, event);
    if (index !== undefined) choose(index);
  });
  followTheme(model, canvas, draw);

  model.watch(['transferSearch', 'plan', 'isPlanning'], ({ transferSearch, plan, isPlanning }) => {
    const waiting = plan?.burn.ends ? 'Waiting to search…' : plan?.burn.reason;
    showNote(find('#transfer-note'), transferSearch ?? { note: isPlanning ? '' : (waiting ?? '') });
    const progress = transferSearch?.progress;
    Object.assign(find('#transfer-progress'), { hidden: !progress, value: progress?.fraction ?? 0 });
  });
  model.watch(['transferSearch'], ({ transferSearch: transfers }) => {
    const { rows = [], ends = [] } = transfers?.list ?? {};
    find('#transfer-found').hidden = rows.length === 0;
    find('#transfer-ends').textContent = ends[0] ? `Leaves the ${ends[0]}.\nReaches the ${ends[1]}.` : '';
    const tableRows = rows.map(({ cells: [burn, flight, after, , closest] }, index) => {
      const button = create(
        'button',
        { type: 'button', ariaLabel: `Select transfer ${index + 1}`, onclick: () => choose(index) },
        String(index + 1),
      );
      return create('tr', {}, ...[button, burn, flight, after, closest].map((cell) => create('td', {}, cell)));
    });
    body.replaceChildren(...tableRows);
  });
  model.watch(['transferSearch', 'flight'], ({ flight }) => {
    for (const [index, button] of body.querySelectorAll('button').entries())
      button.ariaPressed = String(index + 1 === flight?.row);
    draw();
  });
}
