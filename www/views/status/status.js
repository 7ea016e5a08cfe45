// The words on the first screen: the headline, the set's status, errors and notices.

import { counted, create, find, follow, sentence, spell } from '../shared/dom.js';

/** @import { Parts } from '../../state/model.js' */

/** Errors that the same request may not meet again. */
const PASSING = ['FileError', 'CrashError'];

/** @param {Parts} parts */
function describe({ status, progress, picture, isPreview, backdrop, savedName }) {
  if (status === 'error')
    return backdrop?.closedNecks.length
      ? `No routes: the shaded wall closes the way through ${backdrop.closedNecks.join(' and ')}.`
      : '';
  if (status !== 'ready' || !picture) {
    const doing = progress ? `${progress.label}…` : status === 'loading' ? 'Starting…' : 'Computing…';
    return isPreview && picture ? `A preview at order ${picture.set.scenario.order}. ${doing}` : doing;
  }
  const { set, count } = picture;
  const routes = `${spell(count, 0)} routes with ${counted(set.crossings, 'crossing')}, ${savedName ? `from ${savedName}` : 'each checked'}`;
  return {
    closed: `${routes}. They cover the whole set.`,
    cut: `${routes}. The rest of the set passes too close to be flown.`,
    partial: `${routes}. Only part of the set could be traced.`,
    sampled: `${routes}: a sample${set.search ? ' from the mesh search' : ''}.`,
    empty: 'No routes were found at this energy.',
  }[set.status];
}

/** @param {import('../shared/dom.js').App} app */
export function mountStatus({ link, model, explorer }) {
  const [{ dataset }, bar] = [document.body, find('#progress', HTMLProgressElement)];
  find('#retry').addEventListener('click', () => explorer.retry());
  find('#start-over').addEventListener('click', () => link.replace({}));

  model.watch(['status', 'progress', 'picture', 'runtime'], (parts) => {
    const { status, picture, runtime, progress } = parts;
    Object.assign(dataset, { status, connections: picture?.count ?? 0, threads: runtime?.threads ?? 0 });
    const notes = [
      picture?.hasSeries === false && picture.count > 0 && ' Found without series, which serve only at low energies.',
      runtime?.isShared === false && ' Computed on one thread, as this page gets no shared memory.',
    ];
    const note = create('span', { className: 'soft' }, status === 'ready' ? notes.filter(Boolean).join('') : '');
    find('#status-text').replaceChildren(describe(parts), note);
    find('#status-text').ariaBusy = String(status === 'computing');
    bar.value = progress?.fraction ?? 0;
  });

  model.watch(['backdrop'], ({ backdrop }) => {
    const { from = 'L2', to = 'L1' } = backdrop?.scenario ?? {};
    const name = backdrop?.system.bodies[1] ?? 'Moon';
    const body = ['Moon', 'Earth', 'Small body'].includes(name) ? `the ${name.replace('Small', 'small')}` : name;
    const ends =
      from === to ? `an orbit around ${from} back to another` : `an orbit around ${from} to one around ${to}`;
    find('#sentence').replaceChildren(
      `Routes past ${body} that cost no fuel: `,
      create('span', {}, `each coasts from ${ends}.`),
    );
  });

  function showMessages() {
    const { error, backdrop, picture, isPreview, status } = model.parts;
    const problems = [...(error ? [sentence(error.message)] : []), ...link.complaints()];
    find('#problem').hidden = problems.length === 0;
    find('#problem [role=alert]').textContent = problems.join(' ');
    find('#retry').hidden = !PASSING.includes(error?.name ?? '');
    // A closed neck needs only the slider.
    find('#start-over').hidden = !find('#retry').hidden || Boolean(error?.message.includes('neck at'));

    const unknown = backdrop?.otherKeys.slice(0, 5).map((key) => JSON.stringify(key.slice(0, 40))) ?? [];
    const set = status === 'ready' && !isPreview ? picture?.set : undefined;
    const notices = [
      ...(unknown.length > 0
        ? [
            `The link’s unknown ${unknown.length > 1 ? 'keys' : 'key'} ${unknown.join(', ')} ${unknown.length > 1 ? 'were' : 'was'} ignored.`,
          ]
        : []),
      ...(set?.status === 'empty' ? [set.message] : []),
      ...(set?.warnings ?? []),
    ];
    Object.assign(find('#notice'), { hidden: notices.length === 0, textContent: notices.join(' ') });
  }
  model.watch(['error', 'backdrop', 'status'], showMessages);
  follow(link, showMessages);
}
