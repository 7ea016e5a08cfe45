// The tour's list of Newton's steps. The sketch holds the gap that is left between a route's two halves after each step, in
// place and speed together. Each is shown as a number and a bar on a logarithmic scale, and the one in the scene stands out.

import { frameAt } from '../scene/sketch.js';
import { create, find } from '../shared/dom.js';

/** The bars show a gap from 1 down to this many decimals, the integrator's tolerance. */
const DECIMALS = 14;

/** @param {import('../shared/dom.js').App} app */
export function mountNewton({ model }) {
  const list = find('#newton');
  model.watch(['sketch'], ({ sketch }) => {
    const rows = sketch?.frames.map(({ residual }) => {
      const bar = create('meter', { max: DECIMALS, value: DECIMALS + Math.log10(residual), ariaLabel: 'Gap' });
      return create('li', {}, bar, `gap ${residual.toExponential(1).replace('-', '−')}`);
    });
    list.replaceChildren(...(rows ?? []));
    list.hidden = !rows?.length;
  });
  model.watch(['sketch', 'flown'], ({ flown }) => {
    const rows = [...list.children];
    for (const [index, row] of rows.entries()) row.ariaCurrent = String(index === frameAt(rows.length, flown));
  });
}
