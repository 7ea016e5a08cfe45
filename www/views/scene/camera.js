// The scene's point of view, kept in step with the link. Dragging, the keys and the buttons write the link's `camera`,
// and the camera follows that. To whatever draws the scene, it gives the pixel of a point in space.

import { MathUtils, Matrix4, OrthographicCamera, Quaternion, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { shownFor } from '../../state/panels.js';
import { choiceButtons, follow, isTyping } from '../shared/dom.js';
import { USUAL_FRAMING } from './framing.js';

/** A point of view. The tilt is from above, and both angles are in degrees. @typedef {{ azimuth: number, tilt: number, zoom: number }} View */

/**
 * What drawing needs of a camera.
 * @typedef {Pick<Camera, 'place' | 'plane' | 'pixelsPerUnit'> & { framing: Pick<Camera['framing'], 'pull' | 'spin' | 'pivot'> }} Lens
 */

/** @typedef {{ context: CanvasRenderingContext2D, camera: Lens, theme: import('../shared/colors.js').Theme }} Easel */

/** The views with names, in the order of the keys 0 to 3. The usual one was chosen by eye, to show the routes' height. */
const VIEWS = {
  '': { azimuth: -14, tilt: 56, zoom: 1 },
  xy: { azimuth: 0, tilt: 0, zoom: 1 },
  xz: { azimuth: 0, tilt: 90, zoom: 1 },
  yz: { azimuth: 90, tilt: 90, zoom: 1 },
};
/** What is in sight at zoom 1 on either side of the small body, in local units. Chosen by eye, to hold both necks. */
const HALF_WIDTH = 0.215;
const HALF_HEIGHT = 0.135;
/** The wide view leaves this much room around what it holds, for the controls that float over it. */
const WIDE_MARGIN = 1.1;
/** A first visit sets the two bodies this share of the scene's diagonal apart. Chosen by eye. */
const OPENING_SHARE = 0.66;
/** Chosen by eye: from all of the shaded region to a close pass of the small body. */
const MIN_ZOOM = 0.4;
const MAX_ZOOM = 40;

/** What each key adds to the angles, or multiplies the zoom by. Chosen by eye. @type {Record<string, Partial<View>>} */
const KEY_MOVES = {
  ArrowLeft: { azimuth: 10 },
  ArrowRight: { azimuth: -10 },
  ArrowUp: { tilt: 8 },
  ArrowDown: { tilt: -8 },
  '+': { zoom: 1.25 },
  '=': { zoom: 1.25 },
  '-': { zoom: 0.8 },
};

/** A view as the link holds it. @param {View} view */
const viewText = ({ azimuth, tilt, zoom }) =>
  [azimuth.toFixed(1), tilt.toFixed(1), zoom.toFixed(2)].map(Number).join('_');

/**
 * @param {import('../shared/dom.js').App['link']} link
 * @returns {View}
 */
function viewOf(link) {
  const wanted = link.value('camera') ?? '';
  if (typeof wanted === 'string') return VIEWS[wanted];
  const [azimuth, tilt, zoom] = wanted;
  return { azimuth, tilt, zoom };
}

export class Camera {
  // Without perspective, the scale bar holds for the whole picture.
  lens = new OrthographicCamera(-1, 1, 1, -1, 0.1, 4);
  /** From the turning frame to the space that the lens looks at. */
  world = new Matrix4();
  framing = USUAL_FRAMING;
  #shrink = 1;
  #element;
  #width = 1;
  #height = 1;
  #point = new Vector3();

  /**
   * @param {HTMLElement} element
   * @param {import('../shared/dom.js').App['link']} link
   * @param {() => void} onChange
   */
  constructor(element, link, onChange) {
    this.#element = element;
    this.lens.up.set(0, 0, 1);
    const controls = Object.assign(new OrbitControls(this.lens, element), {
      enablePan: false,
      minZoom: MIN_ZOOM,
      maxZoom: MAX_ZOOM,
    });
    const present = () => ({
      azimuth: MathUtils.radToDeg(controls.getAzimuthalAngle()),
      tilt: MathUtils.radToDeg(controls.getPolarAngle()),
      zoom: this.lens.zoom,
    });

    /** @type {string | undefined | null} */
    let applied = null;
    let atPress = '';
    follow(link, () => {
      // A drag then throws a craft.
      controls.enableRotate = !shownFor(link).throw;
      if (link.text('camera') === applied) return;
      applied = link.text('camera');
      const { azimuth, tilt, zoom } = viewOf(link);
      const turn = MathUtils.degToRad(azimuth);
      // Straight above or below, the azimuth would be lost.
      const down = MathUtils.degToRad(MathUtils.clamp(tilt, 0.001, 179.999));
      this.lens.position
        .set(Math.sin(turn) * Math.sin(down), -Math.cos(turn) * Math.sin(down), Math.cos(down))
        .multiplyScalar(2);
      this.lens.zoom = MathUtils.clamp(zoom, MIN_ZOOM, MAX_ZOOM);
      controls.update();
      onChange();
    });
    controls.addEventListener('change', onChange);
    controls.addEventListener('start', () => {
      atPress = viewText(present());
    });
    controls.addEventListener('end', () => {
      const camera = viewText(present());
      // A drag that throws a craft ends too, without having begun.
      if (atPress && camera !== atPress) link.update({ camera }, 'camera');
      atPress = '';
    });

    choiceButtons(link, '#cameras', 'camera', {
      isPressed: (name) => name === (link.value('camera') ?? ''),
      press: (camera) => link.update({ camera }),
    });
    addEventListener('keydown', (event) => {
      const named = ['0', '1', '2', '3'].indexOf(event.key);
      if (isTyping(event)) return;
      if (named >= 0) link.update({ camera: Object.keys(VIEWS)[named] });
      if (event.target === element && Object.hasOwn(KEY_MOVES, event.key)) {
        const view = present();
        const { azimuth = 0, tilt = 0, zoom = 1 } = KEY_MOVES[event.key];
        const moved = { azimuth: view.azimuth + azimuth, tilt: view.tilt + tilt, zoom: view.zoom * zoom };
        link.update({ camera: viewText(moved) }, 'camera');
        event.preventDefault();
      }
    });
  }

  /**
   * Fits the lens to the element. Call it before drawing.
   * @param {import('./framing.js').Framing} framing
   * @param {number} margin The pixels at the top and the bottom that held curves keep clear of. At the sides it is half that.
   */
  fit(framing, margin) {
    const { clientWidth: width, clientHeight: height } = this.#element;
    this.#width = width;
    this.#height = height;
    const perPixel = Math.max(HALF_WIDTH / width, HALF_HEIGHT / height);
    Object.assign(this.lens, {
      left: -width * perPixel,
      right: width * perPixel,
      top: height * perPixel,
      bottom: -height * perPixel,
    });
    this.lens.updateProjectionMatrix();
    this.lens.updateMatrixWorld();

    // The scale changes evenly to the eye, and the middle moves from the small body to the pivot as that comes into sight.
    const { pull, pivot, reach, spin, time } = (this.framing = framing);
    const spread = Math.max(framing.spread, this.#spreadFor(framing.held, 2 * perPixel * margin));
    const widest = (WIDE_MARGIN * reach) / Math.min(width, height) / (perPixel * spread);
    this.#shrink = widest ** -pull / spread;
    const offCenter = pivot * (1 - (widest ** pull - 1) / (widest - 1));
    this.world
      .makeRotationZ(spin * time)
      .scale(new Vector3().setScalar(this.#shrink))
      .multiply(new Matrix4().makeTranslation(offCenter - pivot, 0, 0));
    if (framing.opening > 0) this.#open(framing);
  }

  /**
   * How much wider than usual the view must be to hold some curves, as they are seen from here.
   * @param {Float32Array[]} curves
   * @param {number} margin In local units.
   */
  #spreadFor(curves, margin) {
    const { right, top, matrixWorldInverse } = this.lens;
    let spread = 0;
    for (const curve of curves) {
      for (let at = 0; at < curve.length; at += 3) {
        const { x, y } = this.#point.fromArray(curve, at).applyMatrix4(matrixWorldInverse);
        spread = Math.max(spread, Math.abs(x) / (right - margin / 2), Math.abs(y) / (top - margin));
      }
    }
    return spread;
  }

  /**
   * Takes the world that share of the way to where both bodies lie on the scene's diagonal, seen from straight above.
   * @param {import('./framing.js').Framing} framing
   */
  #open({ opening, span }) {
    const { right, top, quaternion, up } = this.lens;
    const diagonal = quaternion.clone().multiply(new Quaternion().setFromAxisAngle(up, Math.atan2(top, right)));
    const length = 2 * OPENING_SHARE * Math.hypot(right, top);
    this.#shrink *= (length / span / this.#shrink) ** opening;
    const smallBody = new Vector3(-0.5 * length * opening, 0, 0).applyQuaternion(diagonal);
    this.world.compose(smallBody, new Quaternion().slerp(diagonal, opening), new Vector3().setScalar(this.#shrink));
  }

  get pixelsPerUnit() {
    return (this.#width * this.lens.zoom * this.#shrink) / (2 * this.lens.right);
  }

  /**
   * The pixels of a point.
   * @param {ArrayLike<number>} positions
   * @param {number} [index] Of the point among them.
   * @param {number} [time] When the craft was there. Among the stars the frame has turned on since.
   */
  place(positions, index = 0, time = this.framing.time) {
    const { pivot, spin, time: now } = this.framing;
    const point = this.#point.fromArray(positions, 3 * index);
    if (spin > 0 && time !== now) {
      point.x -= pivot;
      point.applyAxisAngle(this.lens.up, spin * (time - now));
      point.x += pivot;
    }
    const { x, y } = point.applyMatrix4(this.world).project(this.lens);
    return [0.5 * (1 + x) * this.#width, 0.5 * (1 - y) * this.#height];
  }

  /** Takes x and y in the plane z = 0 to pixels. */
  get plane() {
    const [[x0, y0], [x1, y1], [x2, y2]] = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ].map((point) => this.place(point));
    return new DOMMatrix([x1 - x0, y1 - y0, x2 - x0, y2 - y0, x0, y0]);
  }
}
