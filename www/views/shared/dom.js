// Small helpers for the views.

/**
 * What every view is given.
 * @typedef {object} App
 * @property {import('../../state/link.js').Link} link
 * @property {import('../../state/model.js').Model} model
 * @property {import('../../state/explorer.js').Explorer} explorer
 */

/**
 * @template {HTMLElement} [Kind=HTMLElement]
 * @param {string} selector
 * @param {new () => Kind} [kind]
 * @returns {Kind}
 */
export function find(selector, kind) {
  const found = document.querySelector(selector);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`the page has no ${selector}`);
  return /** @type {Kind} */ (found);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {(Node | string)[]} children
 */
export function create(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Calls `react` now, and whenever the link changes.
 * @param {App['link']} link
 * @param {() => void} react
 */
export function follow(link, react) {
  link.addEventListener('change', react);
  react();
}

/**
 * Buttons that each carry a value in a data attribute, and show whether it is the present one.
 * @param {App['link']} link
 * @param {string} within
 * @param {string} key
 * @param {{ isPressed: (value: string) => boolean, press: (value: string) => void }} behavior
 */
export function choiceButtons(link, within, key, { isPressed, press }) {
  for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(`${within} [data-${key}]`))) {
    const value = button.dataset[key] ?? '';
    button.addEventListener('click', () => press(value));
    follow(link, () => button.setAttribute('aria-pressed', String(isPressed(value))));
  }
}

/**
 * A function that has `draw` called once before the next frame, however often it is called itself.
 * @param {() => void} draw
 */
export function oncePerFrame(draw) {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      draw();
    });
  };
}

/**
 * Clears a canvas and gives it one pixel for each of the screen's. Drawing is then in CSS pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {{ clientWidth: number, clientHeight: number }} [size]
 */
export function blank(canvas, size = canvas) {
  const [width, height] = [size.clientWidth, size.clientHeight].map((length) =>
    Math.max(1, Math.round(length * devicePixelRatio)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { lineJoin: 'round', textBaseline: 'middle', textAlign: 'center' });
}

/**
 * With a true minus sign.
 * @param {number} value
 * @param {number} decimals At most.
 */
export const spell = (value, decimals) =>
  value.toLocaleString('en-US', { maximumFractionDigits: decimals }).replace('-', '−');

/**
 * A count and its noun: `1 crossing`, `5 crossings`.
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${spell(count, 0)} ${noun}${count > 1 ? 's' : ''}`;

/** @param {string} text */
export const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');

/** Whether a key press belongs to a field, and so is no shortcut. @param {KeyboardEvent} event */
export const isTyping = ({ target, ctrlKey, metaKey, altKey }) =>
  ctrlKey ||
  metaKey ||
  altKey ||
  (target instanceof Element && target.matches('input, select, [role=application]:not(#scene)'));
