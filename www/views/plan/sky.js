// The switch that flies the chosen route or transfer in the real sky. Its date writes the link's `epoch`, and it shows what
// became of the route. Below that, a bar for each day of the month says how far the route must bend, or what a flight
// from or to a body costs, and picks that day.

import { CLEAR_DATE } from '../../state/link-keys.js';
import { create, find, follow, linkField, showNote } from '../shared/dom.js';
import { spell } from '../shared/text.js';

/** The days whose numbers are written under their bars. */
const TICKS = [1, 5, 10, 15, 20, 25, 30];
/** The cheapest day's bar is as tall as this share of the costs' spread. Chosen by eye. */
const LEAST_BAR = 0.2;

/** @param {import('../shared/dom.js').App} app */
export function mountSky({ link, model }) {
  const date = find('#sky-choice [name=epoch]', HTMLInputElement);
  /** @param {string} epoch */
  const pick = (epoch) => link.update({ epoch, model: 'ephemeris' });
  const isOn = () => link.value('model') === 'ephemeris';
  const toggle = find('#dated');
  find('#sky-choice').addEventListener('submit', (event) => event.preventDefault());
  // While a year is being typed it passes through 2, 20 and 203.
  date.addEventListener('change', () => /^[1-9]/.test(date.value) && pick(date.value));
  toggle.addEventListener('click', () => {
    // A mission's turns are its own in either model.
    if (isOn()) link.update({ ...CLEAR_DATE, ...(model.parts.stops && { turns: link.text('turns') }) });
    else pick(link.text('epoch') ?? new Date().toISOString().slice(0, 10));
  });
  linkField(link, find('#sky-choice [name=time-system]', HTMLSelectElement), 'time-system');
  linkField(link, find('#sky-choice [name=turns]', HTMLInputElement), 'turns');
  linkField(link, find('#sky-choice [name=forces]', HTMLSelectElement), 'forces');
  linkField(link, find('#sky-choice [name=area-to-mass]', HTMLInputElement), 'area-to-mass');
  follow(link, () => {
    find('#sky-choice label:has([name=area-to-mass])').hidden = link.text('forces') !== 'full';
    toggle.ariaChecked = String(isOn());
    find('#sky-choice').hidden = !isOn();
    if (date !== document.activeElement) date.value = /^\d{4}-\d\d-\d\d/.exec(link.text('epoch') ?? '')?.[0] ?? '';
  });
  const subject = () => (model.parts.member ? 'orbit' : 'route');
  model.watch(['member', 'stops'], ({ member, stops }) => {
    toggle.textContent = `Fly ${(member ?? stops) ? 'it' : 'the chosen one'} on a date`;
    find('#sky-choice label:has([name=turns])').hidden = Boolean(stops);
    find('#turns-label').textContent = member ? 'Turns' : 'Turns at each end';
  });
  model.watch(['real'], ({ real }) => showNote(find('#sky-note'), real));

  const strip = find('#days');
  model.watch(['month'], ({ month }) => {
    find('#month').hidden = !month;
    if (!month) return;
    const { days, today, known } = month;
    const isPriced = Boolean(model.parts.stops) || known.some(({ cost }) => cost !== undefined);
    const values = known.map(({ movedKm, cost }) => (isPriced ? cost : movedKm));
    const flown = values.filter((value) => value !== undefined);
    const [least, most] = flown.length > 0 ? [Math.min(...flown), Math.max(...flown)] : [0, 0];
    // Costs differ by little of themselves, so their bars begin just below the least.
    const base = isPriced ? least - Math.max(LEAST_BAR * (most - least), 1) : 0;
    const heading = isPriced
      ? `What it costs on each day of that month: ${spell(least, 0)} to ${spell(most, 0)} m/s`
      : `How far the ${subject()} must bend on each day of that month: up to ${spell(most, 0)} km`;
    const gaps = flown.length < known.length ? ' On days marked × it cannot be flown.' : '';
    find('#month-title').textContent = `${heading}${known.length < days ? ' so far…' : '.'}${gaps}`;
    // Buttons that are there stay, so that one keeps the focus.
    if (strip.children.length !== days) {
      const dates = Array.from({ length: days }, (_, index) => index + 1);
      strip.replaceChildren(...dates.map(() => create('button', { type: 'button' })));
      find('#day-numbers').replaceChildren(
        ...dates.map((date) => create('span', { textContent: TICKS.includes(date) ? String(date) : '' })),
      );
    }
    for (const [index, button] of strip.querySelectorAll('button').entries()) {
      const day = known.at(index);
      const value = values.at(index);
      const words = value === undefined ? 'cannot be flown' : `${spell(value, 0)} ${isPriced ? 'm/s' : 'km'}`;
      const title = day ? `${day.epoch.slice(0, 10)}: ${words}` : `Day ${index + 1}: not known yet`;
      Object.assign(button, {
        title,
        ariaLabel: title,
        ariaPressed: String(index + 1 === today),
        onclick: () => day && pick(day.epoch),
      });
      button.textContent = day && day.movedKm === undefined ? '×' : '';
      button.style.setProperty('--height', `${(100 * ((value ?? base) - base)) / (most - base || 1)}%`);
    }
  });
}
