// The scene's point of view, kept in step with the link. Dragging, the keys and the buttons write the link's `camera`,
// and the camera follows that. To whatever draws the scene, it gives the pixel of a point in space.

import { MathUtils, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { choiceButtons, follow, isTyping } from '../shared/dom.js';

/** A point of view. The tilt is from above, and both angles are in degrees. @typedef {{ azimuth: number, tilt: number, zoom: number }} View */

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
      if (camera !== atPress) link.update({ camera }, 'camera');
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

  /** Fits the lens to the element. Call it before drawing. */
  fit() {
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
  }

  get pixelsPerUnit() {
    return (this.#width * this.lens.zoom) / (2 * this.lens.right);
  }

  /**
   * The pixels of a point.
   * @param {ArrayLike<number>} positions
   * @param {number} [index] Of the point among them.
   */
  place(positions, index = 0) {
    const { x, y } = this.#point.fromArray(positions, 3 * index).project(this.lens);
    return [0.5 * (1 + x) * this.#width, 0.5 * (1 - y) * this.#height];
  }
}
