// The two panels that show the routes where they leave their orbits and where they reach them. This file mounts both,
// with the buttons that switch between portraits and spheres, the hint below, and the button that saves them.
// `end-panel.js` draws each, and `end-input.js` answers the pointer and the keys.

import { shownFor } from '../../state/panels.js';
import { theme } from '../shared/colors.js';
import { choiceButtons, find, follow } from '../shared/dom.js';
import { savePng } from '../shared/save.js';
import { listenToEnd } from './end-input.js';
import { EndPanel } from './end-panel.js';

const HINTS = {
  ends: 'Each gray loop is an orbit that winds around the point: click one to see it. The colored band is where the routes meet them: drag along it.',
  spheres:
    'The same routes in three of their four coordinates, inside a wire outline of all the orbits of this energy. Drag on the surface to select, and beside it to turn.',
};

/** @param {import('../shared/dom.js').App} app */
export function mountEnds(app) {
  const { link } = app;
  for (const [side, selector] of ['#departure', '#arrival'].entries()) {
    listenToEnd(app, new EndPanel(app, find(selector, HTMLCanvasElement), side));
  }
  choiceButtons(link, '#shapes', 'view', {
    isPressed: (view) => view === link.value('view'),
    press: (view) => link.update({ view }),
  });

  function showHint() {
    const shape = shownFor(link).ends ?? 'ends';
    find('#ends-hint').textContent = HINTS[shape];
  }
  follow(link, showHint);

  find('#save-ends').addEventListener('click', () => {
    const visible = [...find('#end-panels').querySelectorAll('canvas')].filter((image) => image.clientWidth > 0);
    const layers = visible.map((image, side) => ({
      image,
      left: side * image.width,
      width: image.width,
      height: image.height,
    }));
    savePng('ends', theme().raised, layers);
  });
}
