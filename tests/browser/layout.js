// What a careful eye would find wrong with the page's layout. These functions run in the page.

/** Keeps the box of each text that is drawn on a canvas, until that is cleared. */
export function recordLabels() {
  const { prototype } = CanvasRenderingContext2D;
  const { fillText, reset } = prototype;
  prototype.reset = function () {
    this.canvas.labels = [];
    reset.call(this);
  };
  prototype.fillText = function (text, x, y) {
    const size = this.measureText(text);
    const [left, right] = [x - size.actualBoundingBoxLeft, x + size.actualBoundingBoxRight];
    const [top, bottom] = [y - size.actualBoundingBoxAscent, y + size.actualBoundingBoxDescent];
    this.canvas.labels?.push({ name: text, left, right, top, bottom });
    fillText.call(this, text, x, y);
  };
}

/** A sentence for each fault of the page as a phone shows it. */
export function phoneFaults() {
  const faults = [];
  const isShown = (element) => element.checkVisibility({ visibilityProperty: true }) && element.offsetWidth !== 1;
  const all = (selector) => [...document.querySelectorAll(selector)].filter(isShown);
  const nameOf = (element) => element.id || element.textContent.trim() || element.outerHTML.slice(0, 60);
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
  const pairs = (boxes) => boxes.flatMap((a, index) => boxes.slice(0, index).map((b) => [a, b]));
  /** What is left of a box within the parts of the page that scroll or clip it. */
  function clipped(element, { left, right, top, bottom }, within) {
    for (let parent = element.parentElement; parent && parent !== within; parent = parent.parentElement) {
      const { overflowY, display } = getComputedStyle(parent);
      if (overflowY === 'visible' || display === 'contents') continue;
      const frame = parent.getBoundingClientRect();
      [top, bottom] = [Math.max(top, frame.top), Math.min(bottom, frame.bottom)];
    }
    return { element, name: nameOf(element), left, right, top, bottom };
  }
  const sheet = document.querySelector('#sheet');
  const controls = all('button, select, input, summary, a');

  for (const control of controls) {
    if (control.getBoundingClientRect().height < 39.9) faults.push(`${nameOf(control)} is under 40 pixels high`);
  }
  for (const element of [document.documentElement, ...all('body, body :not(input, select, option, optgroup)')]) {
    const { overflowX } = getComputedStyle(element);
    const holdsIn = overflowX !== 'visible' || element.matches('html, button');
    if (holdsIn && element.scrollWidth > element.clientWidth + 1) faults.push(`${nameOf(element)} is too wide`);
  }
  for (const field of all('#readout input')) {
    if (field.scrollWidth > field.clientWidth + 1) faults.push(`${field.value} is cut`);
  }

  // All that the sheet holds is compared, in sight or not. A slider is as high as its knob.
  sheet.scrollTop = 0;
  function boxOf(control, within) {
    const { left, right, top, bottom, height } = control.getBoundingClientRect();
    const spare = control.type === 'range' ? (height - 20) / 2 : 0;
    return clipped(control, { left, right, top: top + spare, bottom: bottom - spare }, within);
  }
  const boxes = [...controls, ...all('#sheet canvas')].map((control) => boxOf(control, sheet));
  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const { parentElement } = texts.currentNode;
    if (!isShown(parentElement) || parentElement.closest('button, select, summary, a, .has-drawer h1')) continue;
    const range = document.createRange();
    range.selectNode(texts.currentNode);
    for (const { left, right, top, bottom } of range.getClientRects()) {
      boxes.push(clipped(parentElement, { left, right, top: top + 2, bottom: bottom - 2 }, sheet));
    }
  }
  for (const [a, b] of pairs(boxes)) {
    const isAlike = sheet.contains(a.element) === sheet.contains(b.element);
    const isHeading = [a, b].some(({ element }) => element.closest('.list thead'));
    // The timeline is the track of the player's slider.
    const isTrack = [a, b].every(({ element }) => element.closest('#scrubber'));
    if (isAlike && !isHeading && !isTrack && overlap(a, b)) faults.push(`${a.name} lies on ${b.name}`);
  }
  for (const { labels = [], clientWidth, clientHeight } of all('canvas')) {
    for (const [a, b] of pairs(labels)) if (overlap(a, b)) faults.push(`the label ${a.name} lies on ${b.name}`);
    for (const { name, left, right, top, bottom } of labels) {
      const isInside = left > -1.5 && top > -1.5 && right < clientWidth + 1.5 && bottom < clientHeight + 1.5;
      if (!isInside) faults.push(`the label ${name} is cut`);
    }
  }

  for (const place of [sheet.scrollHeight, 0]) {
    sheet.scrollTop = place;
    scrollTo(0, place);
    const scene = document.querySelector('#scene').getBoundingClientRect();
    const seen = Math.min(scene.bottom, innerHeight) - Math.max(scene.top, 0);
    if (seen < 0.4 * innerHeight) faults.push(`the scene has ${seen} of ${innerHeight} pixels`);
    for (const element of [...controls, ...all('.message, #legend')]) {
      if (overlap(boxOf(element), scene)) faults.push(`${nameOf(element)} lies on the scene`);
    }
  }
  return faults;
}
