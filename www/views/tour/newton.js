// The tour's list of Newton's steps. The model holds the gap that is left between a route's two halves after each step,
// and each is shown as a number and a bar on a logarithmic scale.

import { create, find } from '../shared/dom.js';

/** The bars show a gap from 1 down to this many decimals, the integrator's tolerance. */
const DECIMALS = 14;

/** @param {import('../shared/dom.js').App} app */
export function mountNewton({ model }) {
  model.watch(['newton'], ({ newton }) => {
    const rows = newton?.map((gap) => {
      const bar = create('meter', { max: DECIMALS, value: DECIMALS + Math.log10(gap), ariaLabel: 'Gap' });
      return create('li', {}, bar, `gap ${gap.toExponential(1).replace('-', '−')}`);
    });
    find('#newton').replaceChildren(...(rows ?? []));
  });
}
