// The guided tour's panel. It shows the words and buttons of the step that the link names, and moves between steps by
// button or key. The steps themselves are in `state/tour-steps.js`.

import { goToStep } from '../../state/panels.js';
import { STEPS, stepOf } from '../../state/tour-steps.js';
import { create, find, follow, isTyping } from '../shared/dom.js';

/** A step's words, with those written as `[an orbit](leaving)` in that color of the theme. @param {string} text */
function colored(text) {
  return text.split(/(\[.+?\]\(\w+\))/).map((part) => {
    const [, words, color] = /^\[(.+)\]\((\w+)\)$/.exec(part) ?? [];
    if (!words) return part;
    const span = create('b', {}, words);
    span.style.color = `var(--${color})`;
    return span;
  });
}

/** @param {import('../shared/dom.js').App} app */
export function mountTour({ link }) {
  const present = () => STEPS.indexOf(stepOf(link.value('step')));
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
    const { title, text, experiment, choices } = STEPS[present()];
    if (find('#tour-title').textContent !== title) {
      find('#tour-count').textContent = `${present() + 1} of ${STEPS.length}`;
      find('#tour-title').textContent = title;
      find('#tour-text').replaceChildren(...colored(text));
      find('#tour-try span').replaceChildren(...colored(experiment));
      find('#tour-back', HTMLButtonElement).disabled = present() === 0;
      find('#tour-next').textContent = present() === STEPS.length - 1 ? 'Finish' : 'Next →';
      const buttons = Object.entries(choices ?? {}).map(([value, settings]) =>
        create(
          'button',
          { type: 'button', value, onclick: () => link.update({ ...settings, select: undefined }) },
          value,
        ),
      );
      choiceRow.replaceChildren(...buttons);
      choiceRow.hidden = buttons.length === 0;
    }
    for (const button of choiceRow.querySelectorAll('button')) {
      const settings = Object.entries(choices?.[button.value] ?? {});
      button.ariaPressed = String(settings.every(([key, text]) => (link.text(key) ?? '') === text));
    }
  });
}
