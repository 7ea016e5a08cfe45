// The painter that draws the scene's curves and its small body by WebGL, which keeps turning smooth with many routes.
// It takes the same camera and curves as the one in `curves.js`. With three.js it is most of the page's code, so it is
// loaded after the first routes.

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

/** @import { Curve, Painter } from './curves.js' */

/** Whether the processor stands in for a graphics card. @param {WebGL2RenderingContext} context */
function isEmulated(context) {
  const names = context.getExtension('WEBGL_debug_renderer_info');
  const name = context.getParameter(names ? names.UNMASKED_RENDERER_WEBGL : context.RENDERER);
  return /SwiftShader|llvmpipe|Software|Basic Render/i.test(name);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {WebGL2RenderingContext} context
 * @param {string} bodyColor
 * @returns {Painter}
 */
export function withWebGl(canvas, context, bodyColor) {
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  const body = new Mesh(new SphereGeometry(1, 32, 16), new MeshLambertMaterial({ color: bodyColor }));
  const sunlight = new DirectionalLight('white', 2);
  sunlight.position.set(1, -1, 1);
  const scene = new Scene().add(body, sunlight, new AmbientLight('white', 1.3));
  scene.matrixAutoUpdate = false;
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
    isEmulated: isEmulated(context),
    draw(camera, curves, radius) {
      const { clientWidth: width, clientHeight: height } = canvas;
      if (
        canvas.width !== Math.floor(width * devicePixelRatio) ||
        canvas.height !== Math.floor(height * devicePixelRatio)
      ) {
        renderer.setDrawingBufferSize(width, height, devicePixelRatio);
      }
      scene.matrix.copy(camera.world);
      scene.matrixWorldNeedsUpdate = true;
      body.scale.setScalar(radius);
      for (const [index, curve] of curves.entries()) show(curve, index);
      for (const [index, line] of lines.entries()) line.visible = index < curves.length;
      renderer.render(scene, camera.lens);
    },
  };
}
