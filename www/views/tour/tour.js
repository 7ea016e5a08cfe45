// The guided tour.

import { STEPS } from '../../state/tour-steps.js';
import { create, find, follow, isTyping } from '../shared/dom.js';

/** The bars show a gap from 1 down to this many decimals. */
const DECIMALS = 14;

/**
 * @param {import('../shared/dom.js').App['link']} link
 * @param {number} number From 1. Past the last step, the tour ends.
 */
export function goToStep(link, number) {
  if (number > STEPS.length) link.update({ view: undefined, step: undefined });
  else if (number >= 1) link.replace({ ...STEPS[number - 1].link, view: 'tour', step: String(number) });
}

/** @param {import('../shared/dom.js').App} app */
export function mountTour({ link, model }) {
  const present = () => link.value('step') ?? 1;
  find('#tour-back').addEventListener('click', () => goToStep(link, present() - 1));
  find('#tour-next').addEventListener('click', () => goToStep(link, present() + 1));
  addEventListener('keydown', (event) => {
    // A presenter's remote sends the page keys.
    const move = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 }[event.key];
    if (move && link.value('view') === 'tour' && !isTyping(event) && event.target !== find('#scene')) {
      event.preventDefault();
      goToStep(link, present() + move);
    }
  });

  const choiceRow = find('#tour-choices');
  follow(link, () => {
    const { title, text, experiment, choices, shows } = STEPS[present() - 1];
    if (find('#tour-title').textContent !== title) {
      find('#tour-count').textContent = `Step ${present()} of ${STEPS.length}`;
      find('#tour-title').textContent = title;
      find('#tour-text').textContent = text;
      find('#tour-try span').textContent = experiment;
      find('#tour-back', HTMLButtonElement).disabled = present() === 1;
      find('#tour-next').textContent = present() === STEPS.length ? 'Finish' : 'Next →';
      find('#newton').hidden = !shows?.newton;
      const buttons = Object.entries(choices ?? {}).map(([value, settings]) =>
        create(
          'button',
          { type: 'button', value, onclick: () => link.update({ ...settings, select: undefined }) },
          value,
        ),
      );
      choiceRow.replaceChildren(...buttons);
    }
    for (const button of choiceRow.querySelectorAll('button'))
      button.ariaPressed = String(
        Object.entries(choices?.[button.value] ?? {}).every(([key, text]) => (link.text(key) ?? '') === text),
      );
  });

  model.watch(['newton'], ({ newton }) => {
    const rows = newton?.map((gap) => {
      const bar = create('meter', { max: DECIMALS, value: DECIMALS + Math.log10(gap), ariaLabel: 'Gap' });
      return create('li', {}, bar, `gap ${gap.toExponential(1).replace('-', '−')}`);
    });
    find('#newton').replaceChildren(...(rows ?? []));
  });
}
