// One end of the routes, drawn as a portrait or as a sphere inside its slice.

import { Euler, MathUtils, Triangle, Vector3 } from 'three';
import { MARK, css, ramp } from '../shared/colors.js';
import { disk, label, stroke } from '../shared/pen.js';

/** @import { EndView, Picture } from '../../types.js' */
/** @import { Theme } from '../shared/colors.js' */

/** The room for the title, and around the drawing, in pixels. */
const HEADER = 22;
const MARGIN = 20;
const ORBIT_NAMES = {
  'vertical-lyapunov': 'vertical Lyapunov',
  'northern-halo': 'northern halo',
  'southern-halo': 'southern halo',
  'planar-lyapunov': '',
};

/** Takes an end's coordinates to pixels and depth. */
export class EndLens {
  #point = new Vector3();

  /**
   * @param {number} side
   * @param {number} width
   * @param {{ end?: EndView, picture?: Picture, turn?: number[] }} contents With a turn it is three-dimensional.
   */
  constructor(side, width, { end, picture, turn }) {
    const vertices = picture?.vertices.length ? picture.vertices : (picture?.marks ?? new Float32Array());
    /** @param {number} axis */
    const values = (axis) => vertices.filter((_, index) => index % MARK === 4 * side + axis);
    /** @param {Float32Array} some */
    const largest = (some) => some.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    /** @param {Float32Array} some */
    const span = (some) => largest(some.map((value) => value - some[0]));
    this.side = side;
    /** The planar coordinate along which the poles stand apart best. */
    this.axis = span(values(1)) > span(values(0)) ? 1 : 0;
    this.scale =
      (0.5 * width - MARGIN) /
      Math.max(largest(end?.rim ?? new Float32Array()), largest(values(0)), largest(values(1)));
    this.center = [0.5 * width, HEADER + 0.5 * width];
    this.rotation = turn && new Euler(MathUtils.degToRad(turn[1]), MathUtils.degToRad(turn[0]), 0);
  }

  /**
   * @param {ArrayLike<number>} values
   * @param {number} at Where s₁ is among them.
   */
  place(values, at) {
    const { x, y, z } = this.rotation
      ? this.#point.set(values[at + 2], values[at + this.axis], values[at + 3]).applyEuler(this.rotation)
      : this.#point.set(values[at], values[at + 1], 0);
    return [this.center[0] + x * this.scale, this.center[1] - y * this.scale, z];
  }

  /**
   * @param {Float32Array} marks
   * @param {number} [index]
   */
  mark(marks, index = 0) {
    return this.place(marks, MARK * index + 4 * this.side);
  }

  /** s₁ and s₂ of a pixel of the portrait. @param {number[]} pixel */
  coordinates([x, y]) {
    return [(x - this.center[0]) / this.scale, (this.center[1] - y) / this.scale];
  }

  /** The net's triangles in pixels, the farthest first. @param {Picture} picture */
  triangles({ vertices, triangles }) {
    const places = Array.from({ length: vertices.length / MARK }, (_, index) => this.mark(vertices, index));
    const all = Array.from({ length: triangles.length / 3 }, (_, index) => {
      const corners = [0, 1, 2].map((corner) => places[triangles[3 * index + corner]]);
      return { index, corners, depth: corners[0][2] + corners[1][2] + corners[2][2] };
    });
    return all.sort((a, b) => a.depth - b.depth);
  }

  /**
   * The place on the net's near side under a pixel.
   * @param {Picture} picture
   * @param {number[]} pixel
   * @returns {import('../../types.js').Pointer | undefined}
   */
  placeAt(picture, [x, y]) {
    for (const { index, corners } of this.triangles(picture).reverse()) {
      const [point, a, b, c] = [[x, y], ...corners].map(([u, v]) => new Vector3(u, v, 0));
      const weights = Triangle.getBarycoord(point, a, b, c, this.#point)?.toArray();
      if (weights?.every((weight) => weight >= 0)) return { place: [index, weights] };
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {Float32Array} dots Pairs of s₁ and s₂.
 * @param {string} color
 * @param {number} size
 */
export function drawDots(context, lens, dots, color, size) {
  context.fillStyle = color;
  for (let at = 0; at < dots.length; at += 2) {
    const [x, y] = lens.place(dots, at);
    context.fillRect(x - size / 2, y - size / 2, size, size);
  }
}

/**
 * Everything that does not follow the pointer.
 * @param {CanvasRenderingContext2D} context
 * @param {EndLens} lens
 * @param {{ end?: EndView, picture?: Picture, fraction?: (marks: Float32Array, mark: number) => number }} contents
 * @param {Theme} theme
 */
export function drawEnd(context, lens, { end, picture, fraction }, theme) {
  const text = { color: theme.ink, halo: theme.raised };
  const faint = { ...text, color: theme.soft };
  if (end && lens.rotation) {
    for (const wire of end.wires[lens.axis])
      stroke(context, wire.length / 4, (index) => lens.place(wire, 4 * index), { color: theme.soft, alpha: 0.35 });
  } else if (end) {
    context.globalAlpha = 0.6;
    drawDots(context, lens, end.dots, theme.soft, 1);
    stroke(context, end.rim.length / 2, (index) => lens.place(end.rim, 2 * index), {
      color: theme.ends[lens.side],
      width: 1.5,
    });
  }

  if (picture && fraction && (picture.set.status === 'sampled' || picture.triangles.length === 0)) {
    for (let index = 0; MARK * index < picture.marks.length; index++) {
      disk(context, lens.mark(picture.marks, index), 1.6, { fill: css(ramp(fraction(picture.marks, index))) });
    }
  } else if (picture && fraction) {
    for (const { index, corners } of lens.triangles(picture)) {
      const mean = [0, 1, 2].reduce(
        (sum, corner) => sum + fraction(picture.vertices, picture.triangles[3 * index + corner]) / 3,
        0,
      );
      stroke(context, 4, (corner) => corners[corner % 3], { color: css(ramp(mean)), width: lens.rotation ? 0.7 : 3 });
      Object.assign(context, { fillStyle: css(ramp(mean)) }).fill();
    }
  }

  const corner = [2 * lens.center[0] - 4, lens.center[1] + lens.center[0] - 8];
  const solid = picture?.hasSeries === false ? 'y up, z and pz around' : `s${'₁₂'[lens.axis]} up, s₃ and s₄ around`;
  label(context, lens.rotation ? solid : 's₁ →  s₂ ↑', corner, {
    ...faint,
    align: 'right',
  });
  if (!end || lens.rotation) return;
  label(context, 'rim: planar Lyapunov', [4, corner[1]], { ...text, color: theme.ends[lens.side], align: 'left' });
  for (const { family, fixed_point: place } of end.orbits) {
    if (!place) continue;
    const [x, y] = lens.place(place, 0);
    disk(context, [x, y], 3, { fill: theme.ink, edge: theme.raised });
    label(context, ORBIT_NAMES[family], [x, y + (y > lens.center[1] + 1 ? -12 : 12)], text);
  }
}
