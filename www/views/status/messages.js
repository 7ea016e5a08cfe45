// Problems and notices. A problem is an error from the engine or a bad value in the link, and comes with a button to
// try again or to start over. A notice is something to know about an answer that stands: a warning, an empty set, a
// key that was ignored, or a file that the host did not give.

import { find, follow, writeText } from '../shared/dom.js';
import { explain } from '../shared/explain.js';

/** @import { App } from '../shared/dom.js' */

/** Errors that the same request may not meet again. */
const RETRYABLE = ['FileError', 'CrashError'];
/** A link may hold anything, so only so many of its unknown keys are quoted, and so much of each. Chosen by eye. */
const QUOTED_KEYS = 5;
const QUOTED_CHARACTERS = 40;

/** @param {App} app */
function showProblems({ link, model }) {
  const { error, status, stage, backdrop } = model.parts;
  const problems = link.complaints();
  // Where no routes are shown, a closed neck is the very thing to see.
  const isExpected = stage === 'bare' && backdrop?.closedNecks.length;
  if (error && !isExpected && status !== 'ready') problems.unshift(explain(error.message));
  find('#problem').hidden = problems.length === 0;
  writeText(find('#problem [role=alert]'), problems.join(' '));

  const canRetry = RETRYABLE.includes(error?.name ?? '');
  // A closed neck needs only the slider.
  const isClosedNeck = Boolean(error?.message.includes('neck at'));
  find('#retry').hidden = !canRetry;
  find('#start-over').hidden = canRetry || isClosedNeck;
}

/** @param {string[]} keys */
function describeUnknown(keys) {
  const quoted = keys.slice(0, QUOTED_KEYS).map((key) => JSON.stringify(key.slice(0, QUOTED_CHARACTERS)));
  if (quoted.length === 1) return `The link’s unknown key ${quoted[0]} was ignored.`;
  return `The link’s unknown keys ${quoted.join(', ')} were ignored.`;
}

/** @param {App} app */
function showNotices({ model }) {
  const { backdrop, picture, isPreview, status, notice, stage, transfers } = model.parts;
  const notices = notice ? [notice] : [];
  if (backdrop?.otherKeys.length) notices.push(describeUnknown(backdrop.otherKeys));
  if (status === 'ready' && !isPreview && picture && stage !== 'bare' && !transfers) {
    if (picture.set.status === 'empty') notices.push(picture.set.message);
    notices.push(...picture.set.warnings);
  }
  find('#notice').hidden = notices.length === 0;
  writeText(find('#notice'), notices.join(' '));
}

/** @param {App} app */
export function mountMessages(app) {
  const { link, model, explorer } = app;
  find('#retry').addEventListener('click', () => explorer.retry());
  find('#start-over').addEventListener('click', () => link.replace({}));
  function show() {
    showProblems(app);
    showNotices(app);
  }
  model.watch(['error', 'backdrop', 'status', 'notice', 'stage', 'transfers'], show);
  follow(link, show);
}
