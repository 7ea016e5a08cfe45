// The scene's curves and its small body: drawn by WebGL, or on a 2D canvas where there is none.

import {
  BufferAttribute,
  BufferGeometry,
  Color,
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
import { Line2 } from 'three/addons/lines/Line2.js';
import { LineGeometry } from 'three/addons/lines/LineGeometry.js';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { blank, create } from './dom.js';
import { disk, stroke } from './pen.js';

/** @typedef {{ positions: Float32Array, color: string, alpha: number, width: number }} Curve */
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
  /** Objects are kept and refilled: a new material would compile a shader. @type {{ thin: Line<BufferGeometry, LineBasicMaterial>[], wide: Line2[] }} */
  const pools = { thin: [], wide: [] };
  /** @type {WeakMap<object, Float32Array>} */
  const contents = new WeakMap();

  /**
   * @param {Curve} curve
   * @param {number} index Among those of its kind.
   */
  function objectFor({ positions, width }, index) {
    const options = { transparent: true, depthWrite: false };
    const object =
      width > 1
        ? (pools.wide[index] ??= new Line2(undefined, new LineMaterial(options)))
        : (pools.thin[index] ??= new Line(undefined, new LineBasicMaterial(options)));
    if (contents.get(object) !== positions) {
      object.geometry.dispose();
      if (object instanceof Line2) object.geometry = new LineGeometry().setPositions(positions);
      else object.geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
      contents.set(object, positions);
    }
    if (!object.parent) scene.add(object);
    return object;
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
      for (const object of [...pools.thin, ...pools.wide]) object.visible = false;
      const used = { thin: 0, wide: 0 };
      curves.forEach((curve, renderOrder) => {
        const object = Object.assign(objectFor(curve, used[curve.width > 1 ? 'wide' : 'thin']++), {
          visible: true,
          frustumCulled: false,
          renderOrder,
        });
        // WebGL's plain lines are one device pixel wide, so on a dense screen they need more ink.
        const opacity = Math.min(1, curve.alpha * Math.sqrt(devicePixelRatio));
        Object.assign(object.material, { color: new Color(curve.color), opacity, linewidth: curve.width });
      });
      renderer.render(scene, camera.lens);
    },
  };
}
