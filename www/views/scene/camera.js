// The scene's point of view, kept in step with the link.

import { MathUtils, OrthographicCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { choiceButtons, follow, isTyping } from '../shared/dom.js';

/** Azimuth and tilt from above, in degrees, and zoom. */
const VIEWS = { '': [-14, 56, 1], xy: [0, 0, 1], xz: [0, 90, 1], yz: [90, 90, 1] };
/** What is in sight at zoom 1 on either side of the small body, in local units. */
const HALF_WIDTH = 0.215;
const HALF_HEIGHT = 0.135;
const ZOOMS = [0.4, 40];

/** @type {Record<string, number[]>} */
const NUDGES = {
  ArrowLeft: [10, 0, 1],
  ArrowRight: [-10, 0, 1],
  ArrowUp: [0, 8, 1],
  ArrowDown: [0, -8, 1],
  '+': [0, 0, 1.25],
  '=': [0, 0, 1.25],
  '-': [0, 0, 0.8],
};

export class Camera {
  // Without perspective, the scale bar holds for the whole picture.
  lens = new OrthographicCamera(-1, 1, 1, -1, 0.1, 4);
  #element;
  #size = [1, 1];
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
      minZoom: ZOOMS[0],
      maxZoom: ZOOMS[1],
    });
    const present = () => [
      MathUtils.radToDeg(controls.getAzimuthalAngle()),
      MathUtils.radToDeg(controls.getPolarAngle()),
      this.lens.zoom,
    ];
    /** @param {number[]} view */
    const text = (view) => view.map((value, index) => Number(value.toFixed(index < 2 ? 1 : 2))).join('_');

    /** @type {string | undefined | null} */
    let applied = null;
    let atPress = '';
    follow(link, () => {
      if (link.text('camera') === applied) return;
      applied = link.text('camera');
      const wanted = link.value('camera') ?? '';
      const [azimuth, tilt, zoom] = typeof wanted === 'string' ? VIEWS[wanted] : wanted;
      const [turn, down] = [azimuth, MathUtils.clamp(tilt, 0.001, 179.999)].map(MathUtils.degToRad);
      this.lens.position
        .set(Math.sin(turn) * Math.sin(down), -Math.cos(turn) * Math.sin(down), Math.cos(down))
        .multiplyScalar(2);
      this.lens.zoom = MathUtils.clamp(zoom, ZOOMS[0], ZOOMS[1]);
      controls.update();
      onChange();
    });
    controls.addEventListener('change', onChange);
    controls.addEventListener('start', () => (atPress = text(present())));
    controls.addEventListener(
      'end',
      () => text(present()) === atPress || link.update({ camera: text(present()) }, 'camera'),
    );

    choiceButtons(link, '#cameras', 'camera', {
      isPressed: (name) => name === (link.value('camera') ?? ''),
      press: (camera) => link.update({ camera }),
    });
    addEventListener('keydown', (event) => {
      const named = ['0', '1', '2', '3'].indexOf(event.key);
      if (isTyping(event)) return;
      if (named >= 0) link.update({ camera: Object.keys(VIEWS)[named] });
      if (event.target === element && Object.hasOwn(NUDGES, event.key)) {
        const [[azimuth, tilt, zoom], nudge] = [present(), NUDGES[event.key]];
        link.update({ camera: text([azimuth + nudge[0], tilt + nudge[1], zoom * nudge[2]]) }, 'camera');
        event.preventDefault();
      }
    });
  }

  /** Fits the lens to the element. Call it before drawing. */
  fit() {
    const [width, height] = (this.#size = [this.#element.clientWidth, this.#element.clientHeight]);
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
    return (this.#size[0] * this.lens.zoom) / (2 * this.lens.right);
  }

  /**
   * The pixels of a point.
   * @param {ArrayLike<number>} positions
   * @param {number} [index] Of the point among them.
   */
  place(positions, index = 0) {
    const { x, y } = this.#point.fromArray(positions, 3 * index).project(this.lens);
    return [0.5 * (1 + x) * this.#size[0], 0.5 * (1 - y) * this.#size[1]];
  }
}
