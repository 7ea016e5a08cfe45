// The words on the first screen: the headline, and the line that says what is being computed or what was found. It
// reads the model's status, progress and picture, and writes sentences and the progress bar. It also puts the status on
// the page's body, for the style sheet and for tests.

import { hasOwnEnergy } from '../scene/flight.js';
import { create, find } from '../shared/dom.js';
import { counted, spell } from '../shared/text.js';

/** @import { Parts } from '../../state/model.js' */
/** @import { Picture } from '../../types.js' */

const PLAIN_TITLE = document.title;

/** The words that `index.html` gives a whole flight's section. @param {string} command */
const wordsOf = (command) => find(`[data-flight=${command}]`).dataset;

/** @param {Parts} parts */
function describe({
  status,
  progress,
  picture,
  forecast,
  isPreview,
  backdrop,
  savedName,
  transfers,
  flight,
  stage,
  sketch,
}) {
  if (transfers) return 'The slider sets the energy of an orbit that is given no size.';
  if (sketch) return '';
  if (backdrop && stage === 'bare' && status !== 'loading' && (status !== 'computing' || forecast)) {
    const [closed] = backdrop.closedNecks;
    if (backdrop.closedNecks.length > 1) return 'The shaded wall closes the way through both necks.';
    return closed ? `The shaded wall closes the way through ${closed}.` : 'Both necks are open.';
  }
  if (backdrop?.closedNecks.length) {
    return `No routes: the shaded wall closes the way through ${backdrop.closedNecks.join(' and ')}.`;
  }
  if (status === 'error') return '';
  if (flight?.whole && flight.view) return wordsOf(flight.whole).found ?? '';
  if (flight?.whole && status === 'ready' && !picture) return '';
  if (forecast && backdrop?.scenario.via) return 'The routes are computed when the slider rests.';
  if (forecast) return describeForecast(forecast);
  if (status === 'ready' && picture) return describeSet(picture, savedName);
  const activity = describeActivity(status, progress);
  if (picture?.set.status === 'partial' && !isPreview) return `The quickest routes so far. ${activity}`;
  return isPreview && picture ? `A preview at order ${picture.set.scenario.order}. ${activity}` : activity;
}

/** @param {import('../../types.js').Forecast} forecast */
function describeForecast({ crossings }) {
  if (!crossings) return 'No routes are predicted here. That is checked when the slider rests.';
  return `Routes with ${counted(crossings, 'crossing')}, predicted. They are checked when the slider rests.`;
}

/**
 * @param {Parts['status']} status
 * @param {Parts['progress']} progress
 */
function describeActivity(status, progress) {
  if (progress) return `${progress.label}…`;
  return status === 'loading' ? 'Starting…' : 'Computing…';
}

/**
 * @param {Picture} picture
 * @param {string} [savedName] The file that it is from.
 */
function describeSet({ set, count }, savedName) {
  const source = savedName ? `from ${savedName}` : 'each checked';
  const routes = `${spell(count, 0)} routes with ${counted(set.crossings, 'crossing')}, ${source}`;
  switch (set.status) {
    case 'closed':
      return `${routes}. They cover ${set.scenario.piece ? `piece ${set.scenario.piece} of the` : 'the whole'} set.`;
    case 'cut':
      return `${routes}. ${describeCut(set.message)}`;
    case 'partial':
      return `${routes}. Only part of the set could be traced.`;
    case 'sampled':
      return set.search ? `${routes}: a sample from the mesh search.` : `${routes}: a sample.`;
    case 'empty':
      return set.message.includes('the quickest takes') ? set.message : 'No routes were found at this energy.';
  }
}

/**
 * What was unusual in how a finished set was computed.
 * @param {Parts} parts
 */
function describeThreads({ status, runtime }) {
  const isAlone = status === 'ready' && runtime?.isShared === false;
  return isAlone ? ' Computed on one thread, as this page gets no shared memory.' : '';
}

/** @param {Parts} parts */
function headline({ backdrop, transfers, flight, member }) {
  const { from = 'L2', to = 'L1', via } = backdrop?.scenario ?? {};
  const [large, small] = backdrop?.system.bodiesInProse ?? ['the Earth', 'the Moon'];
  const ends = from === to ? `an orbit around ${from} back to another` : `an orbit around ${from} to one around ${to}`;
  if (member) return [`Orbits near ${small} that repeat`, 'each comes back to where it began, with no engine.'];
  if (transfers && !transfers.list) return [`Ways past ${small}`, 'from one orbit to another.'];
  if (transfers?.list?.hasSeveralBurns)
    return [`Transfers past ${small} with several burns`, 'the more time they take, the less fuel.'];
  if (transfers)
    return [`Transfers past ${small} with one burn`, 'each drifts off one orbit, and settles onto another.'];
  if (flight?.whole) {
    const words = wordsOf(flight.whole).headline ?? '';
    return words.split(': ').map((half) => half.replaceAll('{small}', () => small).replaceAll('{large}', () => large));
  }
  return [`Routes ${via ? `around ${large}` : `past ${small}`} that cost no fuel`, `each coasts from ${ends}.`];
}

/** The title is what a bookmark or a shared link is called. @param {Parts} parts */
function showHeadline(parts) {
  const [what, how] = headline(parts);
  find('#sentence').replaceChildren(`${what}: `, create('span', {}, how));
  const { backdrop, member } = parts;
  if (!backdrop) document.title = PLAIN_TITLE;
  else if (member?.view) document.title = `${member.view.place}: ${member.view.name}`;
  else document.title = hasOwnEnergy(parts) ? what : `${what}, at C = ${spell(backdrop.jacobi, 6)}`;
}

/** @param {import('../shared/dom.js').App} app */
export function mountStatus({ model }) {
  const line = find('#status-text');
  const bar = find('#progress', HTMLProgressElement);
  model.watch(
    ['status', 'progress', 'picture', 'forecast', 'runtime', 'transfers', 'flight', 'stage', 'sketch', 'backdrop'],
    (parts) => {
      const { status, picture, runtime, progress } = parts;
      Object.assign(document.body.dataset, {
        connections: picture?.count ?? 0,
        threads: runtime?.threads ?? 0,
      });
      line.replaceChildren(describe(parts), create('span', { className: 'soft' }, describeThreads(parts)));
      // Where only the wall is shown, what it closes is the very thing to learn.
      line.classList.toggle('telling', parts.stage === 'bare' && !parts.sketch);
      line.ariaBusy = String(status === 'computing');
      bar.value = progress?.fraction ?? 0;
      bar.hidden = status === 'ready' || status === 'error';
    },
  );
  // The page is ready only when the open panels are, too.
  model.watch(['status', 'isWorking'], ({ status, isWorking }) => {
    document.body.dataset.status = isWorking && status !== 'loading' ? 'computing' : status;
  });
  model.watch(['hasAllPreviews'], ({ hasAllPreviews }) =>
    document.body.toggleAttribute('data-idle', Boolean(hasAllPreviews)),
  );
  model.watch(['backdrop', 'transfers', 'flight'], showHeadline);
}

/** @param {string} message The engine's own, which is too long for the status line. */
function describeCut(message) {
  const longest = /(?:longer than (.+?) are left out|its longest flight, (.+?)(?:;|\.(?: |$)))/.exec(message);
  const edges = [
    message.includes('keep-out sphere') && 'passes too close',
    message.includes('graze') && 'has another number of crossings',
    longest && `takes longer than ${longest[1] ?? longest[2]}`,
  ].filter(Boolean);
  return `The rest of the set ${new Intl.ListFormat('en', { type: 'disjunction' }).format(edges.map(String))}.`;
}
