// A close-up of a journey beside the small body, where the scene is too wide to show it: the wall, both necks, and the craft with its
// trail. It is always in the turning frame.

import { drawTrail, drawCraft } from '../scene/foreground.js';
import { drawForbidden, drawPoints } from '../scene/scenery.js';
import { followTheme, theme } from '../shared/colors.js';
import { find, oncePerFrame } from '../shared/dom.js';
import { blank, label } from '../shared/pen.js';

/** What is in sight on either side of the small body, and above and below it, in local units. Chosen by eye, to hold both necks. */
const HALF_WIDTH = 0.3;
const HALF_HEIGHT = 0.165;

/** @param {import('../shared/dom.js').App} app */
export function mountCloseUp({ model }) {
  const canvas = find('#necks', HTMLCanvasElement);
  const draw = oncePerFrame(() => {
    const { backdrop, flight, flown } = model.parts;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!flight?.view || !backdrop || width === 0) return;
    const scale = 0.5 * Math.min(width / HALF_WIDTH, height / HALF_HEIGHT);
    /** @type {import('../scene/camera.js').Lens} */
    const camera = {
      framing: { pull: 0, spin: 0, pivot: 0 },
      pixelsPerUnit: scale,
      plane: new DOMMatrix([scale, 0, 0, -scale, width / 2, height / 2]),
      place: (at, index = 0) => [width / 2 + scale * at[3 * index], height / 2 - scale * at[3 * index + 1]],
    };
    const colors = theme();
    const easel = { context: Object.assign(blank(canvas), { font: colors.font }), camera, theme: colors };
    easel.context.save();
    drawForbidden(easel, backdrop);
    easel.context.restore();
    drawTrail(easel, flight.view, flown);
    drawPoints(easel, backdrop.system);
    const [x, y] = drawCraft(easel, flight.view, flown);
    const isAway = x < 0 || x > width || y < 0 || y > height;
    const words = `Close up, turning${isAway ? ': it is far away now' : ''}`;
    label(easel.context, words, [6, colors.em], { color: colors.soft, halo: colors.raised, align: 'left' });
    canvas.dataset.craft = isAway ? '' : `${x} ${y}`;
  });
  model.watch(['flight', 'flown'], draw);
  model.watch(['flight'], ({ flight }) => {
    canvas.hidden = !(flight?.whole === 'journey' && flight.view);
  });
  followTheme(model, canvas, draw);
}
