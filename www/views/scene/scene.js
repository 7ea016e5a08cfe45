// The scene: the routes in space, seen from the frame that turns with the two bodies or from the stars.
//
// It is three canvases on top of each other. Behind is the region that the craft has too little energy to enter, in the
// middle are the many thin curves, and in front are the bold routes, the names and the craft. Each is drawn again only
// when a part of the model that it shows has changed.

import { followTheme, theme } from '../shared/colors.js';
import { create, find, follow, linkSlider, oncePerFrame } from '../shared/dom.js';
import { blank } from '../shared/pen.js';
import { savePng } from '../shared/save.js';
import { Camera } from './camera.js';
import { curvesOf } from './contents.js';
import { BODY_COLOR, flatPainter } from './curves.js';
import { hasOwnEnergy } from './flight.js';
import { drawForeground } from './foreground.js';
import { framer } from './framing.js';
import { listenToScene } from './picking.js';
import { drawForbidden } from './scenery.js';
import { listenForThrows } from './throwing.js';
import { offerVideo } from './video.js';

/** @import { App } from '../shared/dom.js' */
/** @import { Painter } from './curves.js' */

/** Canvas pixels per CSS pixel for the forbidden region in a hurry. Chosen by eye: its edge is soft, but smooth. */
const HURRIED_DENSITY = 0.5;

/** @returns {Promise<Painter | undefined>} None where there is no WebGL, or its code cannot be loaded. */
async function loadWebGlPainter() {
  const canvas = create('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  if (!context) return undefined;
  const module = await import('./webgl.js').catch(() => undefined);
  return module?.withWebGl(canvas, context, BODY_COLOR);
}

/** @param {App} app */
export function mountScene(app) {
  const { link, model } = app;
  const element = find('#scene');
  const behind = create('canvas');
  const inFront = create('canvas');
  /** @type {{ flat: Painter, webGl?: Painter }} */
  const painters = { flat: flatPainter() };
  let painter = painters.flat;
  element.append(behind, painter.canvas, inFront);

  // Without a graphics card, the usual drawing takes a tenth of a second, which is too slow for a moving slider or view.
  const isHurried = () => Boolean(model.parts.forecast || model.parts.opening) && (painters.webGl?.isEmulated ?? true);

  const layers = {
    behind() {
      const { backdrop } = model.parts;
      const context = blank(behind, behind, isHurried() ? HURRIED_DENSITY : devicePixelRatio);
      if (backdrop && !hasOwnEnergy(model.parts)) drawForbidden({ context, camera, theme: theme() }, backdrop);
    },
    curves() {
      const { backdrop, picture, forecast } = model.parts;
      const wanted = (!model.parts.isPresenting && !isHurried() && painters.webGl) || painters.flat;
      if (wanted !== painter) painter.canvas.replaceWith(wanted.canvas);
      painter = wanted;
      painter.draw(camera, curvesOf(app), backdrop?.system.radius ?? 0);
      element.dataset.drawn = picture && !forecast ? `${picture.set.energy} ${picture.count}` : '';
      const energy = forecast ? forecast.energy : picture?.set.energy;
      document.body.dataset.drawnEnergy = (forecast ?? picture)?.curves.length ? String(energy) : '';
    },
    inFront() {
      const craft = drawForeground({ context: blank(inFront), camera, theme: theme() }, model.parts);
      // Where the craft and the small body are, and the scale, for anything that cannot see the canvas.
      element.dataset.craft = craft ? [...craft, ...camera.place([0, 0, 0]), camera.pixelsPerUnit].join(' ') : '';
    },
  };
  /** @type {Set<() => void>} */
  const stale = new Set();
  const framing = framer(app, () => queueMicrotask(redraw));
  let drawnView = '';
  const flush = oncePerFrame(() => {
    camera.fit(framing(), theme().margin);
    const view = camera.world.elements.join();
    for (const draw of view === drawnView ? stale : Object.values(layers)) draw();
    drawnView = view;
    stale.clear();
  });
  /** @param {(() => void)[]} some */
  function redraw(some = Object.values(layers)) {
    for (const draw of some) stale.add(draw);
    flush();
  }
  const camera = new Camera(element, link, () => redraw());

  // While a new energy is computed, the processor has better things to do than draw the old curves again.
  const look = () => [link.value('color'), link.value('stars'), model.parts.backdrop?.system.radius].join();
  let drawnLook = look();
  function redrawIfRestyled() {
    if (look() !== drawnLook) redraw();
    drawnLook = look();
  }
  model.watch(['backdrop'], () => {
    redraw([layers.behind, layers.inFront]);
    redrawIfRestyled();
  });
  model.watch(['picture', 'forecast', 'selection', 'torus', 'highlight', 'reach'], () =>
    redraw([layers.curves, layers.inFront]),
  );
  model.watch(['forecast'], () => redraw([layers.behind]));
  model.watch(['forecastRoute', 'error', 'hover', 'thrown', 'nudged', 'flown'], () => redraw([layers.inFront]));
  model.watch(['transfers', 'plan', 'family', 'flight', 'real', 'stage', 'sketch', 'stops'], () => redraw());
  model.watch(['opening'], ({ opening = 0 }) => {
    // The wall and the routes come into sight as the view closes in.
    element.style.setProperty('--presence', String((1 - opening) ** 2));
    redraw();
  });
  follow(link, redrawIfRestyled);
  followTheme(model, element, () => redraw());

  let hasTriedWebGl = false;
  model.watch(['status'], async ({ status }) => {
    if (status !== 'ready' || hasTriedWebGl) return;
    hasTriedWebGl = true;
    painters.webGl = await loadWebGlPainter();
    painters.webGl?.canvas.addEventListener('webglcontextrestored', () => redraw());
    layers.curves();
  });

  listenToScene(app, element, camera);
  listenForThrows(app, element, camera);
  linkSlider(link, find('#stars input', HTMLInputElement), 'stars');

  function snapshot() {
    // WebGL's picture can be read only right after it is drawn.
    layers.curves();
    return [behind, painter.canvas, inFront].map((image) => ({ image, width: behind.width, height: behind.height }));
  }
  find('#save-scene').addEventListener('click', () => savePng('scene', theme().paper, snapshot()));
  offerVideo(app, snapshot);
}
