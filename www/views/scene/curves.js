// What a painter of the scene's thin curves and its small body is, and the simple one. A camera and a list of curves go
// in, and are drawn on the painter's own canvas. This one uses a 2D canvas. It serves until `webgl.js` has loaded,
// wherever there is no WebGL, under a moving slider where WebGL is only emulated, and for a presenter's thick lines,
// which WebGL cannot draw.

import { create } from '../shared/dom.js';
import { blank, disk, stroke } from '../shared/pen.js';

/** @typedef {{ positions: Float32Array, color: string, alpha: number, width?: number }} Curve */
/** @typedef {{ canvas: HTMLCanvasElement, isEmulated?: boolean, draw: (camera: import('./camera.js').Camera, curves: Curve[], radius: number) => void }} Painter */

export const BODY_COLOR = '#a9adb5';

/** @returns {Painter} */
export function flatPainter() {
  const canvas = create('canvas');
  return {
    canvas,
    draw(camera, curves, radius) {
      const context = blank(canvas);
      for (const curve of curves) {
        stroke(context, curve.positions.length / 3, (index) => camera.place(curve.positions, index), curve);
      }
      disk(context, camera.place([0, 0, 0]), radius * camera.pixelsPerUnit, { fill: BODY_COLOR });
    },
  };
}
