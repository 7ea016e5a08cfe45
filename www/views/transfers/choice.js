// The form that chooses the two periodic orbits of a transfer, and its limits. An orbit is its point, its family and its
// size, or else a row that was taken from a table. The fields write the link's keys and follow them.

import { shownFor } from '../../state/panels.js';
import { find, follow, linkField } from '../shared/dom.js';

/** An end that the link leaves out is a halo of this point and this height, in local units. Chosen by eye, as ones that missions fly. */
const USUAL_ENDS = { departure: { point: 'L2', height: 0.051 }, arrival: { point: 'L1', height: 0.064 } };

/** @param {import('../shared/dom.js').App} app */
export function mountTransferChoice({ link, model }) {
  find('#transfer-choice').addEventListener('submit', (event) => event.preventDefault());
  for (const [key, usual] of Object.entries(USUAL_ENDS)) {
    const point = find(`#transfer-${key}-point`, HTMLSelectElement);
    const family = find(`#transfer-${key}-family`, HTMLSelectElement);
    const size = find(`#transfer-${key}-size`, HTMLInputElement);
    function choose() {
      // A Lyapunov orbit has no amplitude to be chosen by.
      if (!family.value.endsWith('halo') && !/^\s*c/i.test(size.value)) size.value = '';
      const parts = [point.value || usual.point, family.value, size.value.trim()];
      link.update({ [key]: parts.filter(Boolean).join(':'), transfer: undefined });
    }
    for (const field of [point, family, size]) field.addEventListener('change', choose);

    function show() {
      const { backdrop, status } = model.parts;
      if (!backdrop || !shownFor(link).transfers) return;
      const [length, unit] = backdrop.system.localLength;
      const text = link.text(key);
      // Until its set has come, the backdrop may be another system's.
      if (!text && status !== 'ready' && status !== 'error') return;
      if (!text)
        return link.update(
          { [key]: `${usual.point}:northern-halo:${Number((usual.height * length).toPrecision(2))}` },
          'amend',
        );
      const [pointText, familyText = '', sizeText = ''] = text.split(':');
      point.value = pointText.trim().toUpperCase();
      family.value = familyText.trim().toLowerCase();
      if (size !== document.activeElement) size.value = sizeText;
      point.disabled = size.disabled = family.value === '';
      size.placeholder = size.disabled ? '' : 'at this energy';
      size.title = `Its z amplitude${unit && ` in ${unit}`}, or its Jacobi constant as in C=3.15`;
    }
    follow(link, show);
    // The link may not change in the middle of the model's news.
    model.watch(['backdrop', 'status'], () => queueMicrotask(show));
  }
  for (const [key, kind] of /** @type {const} */ ([
    ['least-altitude', 'length'],
    ['longest-flight', 'time'],
  ])) {
    const field = find(`#transfer-choice [name=${key}]`, HTMLInputElement);
    linkField(link, field, key, { transfer: undefined });
    model.watch(['backdrop'], ({ backdrop }) => {
      field.placeholder = backdrop?.system.units[kind][1] ?? '';
    });
  }
}
