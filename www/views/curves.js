// The scene's thin curves and its small body: drawn by WebGL, or on a 2D canvas where there is none.

import {
  BufferAttribute,
  BufferGeometry,
  DirectionalLight,
  AmbientLight,
  Line,
  LineBasicMaterial,
  Mesh,
  MeshLambertMaterial,
  Scene,
  SphereGeometry,
  WebGLRenderer,
} from 'three';
import { blank, create } from './dom.js';
import { disk, stroke } from './pen.js';

/** @typedef {{ positions: Float32Array, color: string, alpha: number }} Curve */
/** @typedef {{ canvas: HTMLCanvasElement, draw: (camera: import('./camera.js').Camera, curves: Curve[], radius: number) => void }} Painter */

const BODY_COLOR = '#a9adb5';

/** @returns {Painter} */
export function curvePainter() {
  const canvas = create('canvas');
  const context = canvas.getContext('webgl2', { antialias: true });
  return context ? withWebGl(canvas, context) : flat(canvas);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @returns {Painter}
 */
function flat(canvas) {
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

/**
 * @param {HTMLCanvasElement} canvas
 * @param {WebGL2RenderingContext} context
 * @returns {Painter}
 */
function withWebGl(canvas, context) {
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  const body = new Mesh(new SphereGeometry(1, 32, 16), new MeshLambertMaterial({ color: BODY_COLOR }));
  const sunlight = new DirectionalLight('white', 2);
  sunlight.position.set(1, -1, 1);
  const scene = new Scene().add(body, sunlight, new AmbientLight('white', 1.3));
  /** They are kept and refilled: a new material would compile a shader. @type {Line<BufferGeometry, LineBasicMaterial>[]} */
  const lines = [];

  /**
   * @param {Curve} curve
   * @param {number} index
   */
  function show({ positions, color, alpha }, index) {
    if (!lines[index]) {
      lines[index] = new Line(undefined, new LineBasicMaterial({ transparent: true, depthWrite: false }));
      scene.add(Object.assign(lines[index], { frustumCulled: false, renderOrder: index }));
    }
    const line = lines[index];
    if (line.geometry.attributes.position?.array !== positions) {
      line.geometry.dispose();
      line.geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
    }
    // WebGL's lines are one device pixel wide, so on a dense screen they need more ink.
    line.material.opacity = Math.min(1, alpha * Math.sqrt(devicePixelRatio));
    line.material.color.set(color);
  }

  return {
    canvas,
    draw(camera, curves, radius) {
      const [width, height] = [canvas.clientWidth, canvas.clientHeight];
      if (
        canvas.width !== Math.floor(width * devicePixelRatio) ||
        canvas.height !== Math.floor(height * devicePixelRatio)
      ) {
        renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      }
      body.scale.setScalar(radius);
      curves.forEach(show);
      lines.forEach((line, index) => (line.visible = index < curves.length));
      renderer.render(scene, camera.lens);
    },
  };
}
