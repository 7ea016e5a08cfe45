// The scene's thin curves and its small body: drawn by WebGL, or on a 2D canvas until then and where there is none.

import { blank, create } from '../shared/dom.js';
import { disk, stroke } from '../shared/pen.js';

/** @typedef {{ positions: Float32Array, color: string, alpha: number }} Curve */
/** @typedef {{ canvas: HTMLCanvasElement, draw: (camera: import('./camera.js').Camera, curves: Curve[], radius: number) => void }} Painter */

const BODY_COLOR = '#a9adb5';

/** @returns {Promise<Painter | undefined>} */
export async function webGlPainter() {
  const canvas = create('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  const module = context && (await import('./webgl.js').catch(() => undefined));
  return context && module ? module.withWebGl(canvas, context, BODY_COLOR) : undefined;
}

/** @returns {Painter} */
export function flatPainter() {
  const canvas = create('canvas');
  return {
    canvas,
    draw(camera, curves, radius) {
      const context = blank(canvas);
      for (const curve of curves)
        stroke(context, curve.positions.length / 3, (index) => camera.place(curve.positions, index), curve);
      disk(context, camera.place([0, 0, 0]), radius * camera.pixelsPerUnit, { fill: BODY_COLOR });
    },
  };
}
