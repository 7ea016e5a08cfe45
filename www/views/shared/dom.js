// What every view needs to reach the page: finding and making elements, following the link, and drawing once a frame. A
// view is a `mount` function that is given the `App`, finds its elements in `index.html`, and from then on keeps them
// in step with the link and the model.

import { explain } from './explain.js';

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
 * @returns {HTMLElementTagNameMap[Tag]}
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
 * A field that writes a key of the link, and shows it.
 * @param {App['link']} link
 * @param {HTMLInputElement | HTMLSelectElement} field
 * @param {string} key
 * @param {Record<string, string | undefined>} [alongside] What else changes with it.
 */
export function linkField(link, field, key, alongside = {}) {
  field.addEventListener('change', () => link.update({ ...alongside, [key]: field.value.trim() }));
  follow(link, () => {
    if (field !== document.activeElement) field.value = link.text(key) ?? '';
  });
}

/**
 * A slider that writes a number of the link as it moves, and shows it. At zero it removes its key.
 * @param {App['link']} link
 * @param {HTMLInputElement} slider
 * @param {'stars' | 'nudge'} key
 * @param {Record<string, undefined>} [alongside] What else changes with it.
 */
export function linkSlider(link, slider, key, alongside = {}) {
  slider.addEventListener('input', () =>
    link.update({ ...alongside, [key]: slider.valueAsNumber ? slider.value : undefined }, key),
  );
  follow(link, () => {
    slider.valueAsNumber = link.value(key) ?? 0;
  });
}

/** Whether the visitor has asked that nothing move by itself. */
export const prefersStillness = () => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** A date, or a number with its sign, its exponent and the symbol that it is the value of. */
const NUMBER = /((?:\b[Ch] = )?[-−]?\d[\d.,]*(?:e?[-−]\d+)*)/;
/** What is longer than this many characters was typed as nonsense, and may break anywhere. */
const LONGEST_NUMBER = 28;

/**
 * Sets an element's text so that no line ends within a number or a date.
 * @param {HTMLElement} element
 * @param {string} text
 */
export function writeText(element, text) {
  if (element.textContent === text) return;
  const isNumber = (/** @type {string} */ part, /** @type {number} */ index) =>
    index % 2 === 1 && part.length <= LONGEST_NUMBER;
  const parts = text.split(NUMBER);
  element.replaceChildren(
    ...parts.map((part, index) => (isNumber(part, index) ? create('span', { className: 'unbroken' }, part) : part)),
  );
}

/**
 * A sentence that says how some work went, announced at once if it is an error.
 * @param {HTMLElement} element
 * @param {{ note: string, isError?: boolean }} [news]
 */
export function showNote(element, { note, isError } = { note: '' }) {
  element.role = isError ? 'alert' : 'status';
  writeText(element, isError ? explain(note) : note);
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

/** Whether a key press belongs to a field, and so is no shortcut. @param {KeyboardEvent} event */
export const isTyping = ({ target, ctrlKey, metaKey, altKey }) =>
  ctrlKey ||
  metaKey ||
  altKey ||
  (target instanceof Element && target.matches('input, select, [role=application]:not(#scene)'));
