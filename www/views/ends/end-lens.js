// Takes an end's coordinates to pixels and back. Where a route leaves or reaches an orbit it has four coordinates: s₁
// and s₂ for the motion in the plane, and s₃ and s₄ for that out of it. A portrait shows the first two. A sphere shows
// one of those with the last two, turned by the visitor. The lens is scaled so that everything fits its panel.

import { Euler, MathUtils, Triangle, Vector3 } from 'three';
import { END_LENGTH, MARK_LENGTH, markCount } from '../shared/marks.js';

/** @import { EndView, Picture } from '../../types.js' */

/** The room for the title, and around the drawing, in pixels. Chosen by eye. */
const HEADER = 22;
const MARGIN = 20;

export class EndLens {
  #point = new Vector3();
  /** The height on a sphere's axis that lies in the middle of the panel. */
  #middle = 0;
  /** A portrait has none. @type {Euler | undefined} */
  rotation;

  /**
   * @param {number} side
   * @param {number} width
   * @param {{ end?: EndView, picture?: Picture, turn?: number[], isPlain?: boolean }} contents With a turn it is three-dimensional.
   *   A plain sphere fills the panel.
   */
  constructor(side, width, { end, picture, turn, isPlain }) {
    const vertices = picture?.vertices.length ? picture.vertices : (picture?.marks ?? new Float32Array());
    /** @param {number} axis */
    const values = (axis) => vertices.filter((_, index) => index % MARK_LENGTH === END_LENGTH * side + axis);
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
    if (turn) {
      const [azimuth, tilt] = turn;
      this.rotation = new Euler(MathUtils.degToRad(tilt), MathUtils.degToRad(azimuth), 0);
    }
    if (turn && isPlain && vertices.length > 0) {
      const heights = values(this.axis).toSorted();
      const [lowest, highest] = [heights[0], heights[heights.length - 1]];
      this.#middle = 0.5 * (lowest + highest);
      this.scale = (0.5 * width - MARGIN) / Math.max(0.5 * (highest - lowest), largest(values(2)));
      this.center = [0.5 * width, 0.5 * (HEADER + width)];
    }
  }

  /**
   * A point's x and y in pixels, and its depth.
   * @param {ArrayLike<number>} values
   * @param {number} at Where s₁ is among them.
   */
  place(values, at) {
    const { x, y, z } = this.rotation
      ? this.#point.set(values[at + 2], values[at + this.axis] - this.#middle, values[at + 3]).applyEuler(this.rotation)
      : this.#point.set(values[at], values[at + 1], 0);
    return [this.center[0] + x * this.scale, this.center[1] - y * this.scale, z];
  }

  /**
   * @param {Float32Array} marks
   * @param {number} [index]
   */
  mark(marks, index = 0) {
    return this.place(marks, MARK_LENGTH * index + END_LENGTH * this.side);
  }

  /** s₁ and s₂ of a pixel of the portrait. @param {number[]} pixel */
  coordinates([x, y]) {
    return [(x - this.center[0]) / this.scale, (this.center[1] - y) / this.scale];
  }

  /** The net's triangles in pixels, the farthest first. @param {Picture} picture */
  triangles({ vertices, triangles }) {
    const places = Array.from({ length: markCount(vertices) }, (_, index) => this.mark(vertices, index));
    const all = Array.from({ length: triangles.length / 3 }, (_, index) => {
      const corners = [0, 1, 2].map((corner) => places[triangles[3 * index + corner]]);
      const [a, b, c] = corners.map(([, , depth]) => depth);
      return { index, corners, depth: a + b + c };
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
