// The diagram in a step of the tour. The model's sketch goes in, and the step says which chart of it to draw. Each chart gives a
// sentence on what it shows now, which stands below it.

import { shownFor } from '../../state/panels.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, follow, oncePerFrame } from '../shared/dom.js';
import { blank } from '../shared/pen.js';
import { drawDistances, drawErrors } from './map-chart.js';
import { drawMerging, drawRings } from './ring-chart.js';
import { drawSection } from './section-chart.js';

const CHARTS = {
  section: drawSection,
  rings: drawRings,
  merging: drawMerging,
  errors: drawErrors,
  distances: drawDistances,
};

/** @param {import('../shared/dom.js').App} app */
export function mountDiagram({ link, model }) {
  const canvas = find('#diagram canvas', HTMLCanvasElement);
  const caption = find('#diagram figcaption');
  const draw = oncePerFrame(() => {
    const { diagram } = shownFor(link);
    const { sketch, backdrop, flown } = model.parts;
    if (!diagram) return;
    const colors = theme();
    const context = Object.assign(blank(canvas), { font: colors.font });
    const words = sketch && backdrop && CHARTS[diagram]({ context, theme: colors, sketch, backdrop, share: flown });
    if (caption.textContent !== (words ?? '')) caption.textContent = words ?? '';
  });
  /** @type {string | undefined} */
  let shown;
  follow(link, () => {
    const { diagram } = shownFor(link);
    find('#diagram').hidden = !diagram;
    if (diagram !== shown) draw();
    shown = diagram;
  });
  model.watch(['sketch'], draw);
  model.watch(['flown'], ({ sketch }) => sketch?.rings.length && draw());
  followTheme(model, canvas, draw);
}
