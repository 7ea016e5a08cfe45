// After any run of the controls, the page says what a fresh load of its link says.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { host, launch, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

/** `SEEDS=1,2,3` walks further. */
const SEEDS = (process.env.SEEDS ?? '1').split(',').map(Number);
const STRETCHES = 4;
const MOVES = 9;

/** Controls that change nothing in the link, or that start tens of seconds of work. */
const LEFT_ALONE = `#copy-link, #play, #sweep, #show-atlas, #pick-file, [id^=save-], :is(#hall, #export, #ways, #figures) *,
  [data-view=journey], #presets, [name=system], [name=method], [name=polish], [name=from], [name=to]`;
/** What is typed into each field, good and bad. */
const TEXTS = {
  '#energy': ['-1.585', '-1.574', '-1.5712345678', '-1.59', '3.15'],
  '#jacobi': ['3.15', '3.147', 'soon'],
  '#departure-size, #arrival-size': ['15250', '22000', '70000', '99000', 'C=3.15', ''],
  '#least-altitude': ['20000', '-1', ''],
  '#longest-flight': ['21', '25', ''],
  '[type=date]': ['2030-02-10', '2011-01-01'],
  '[name=turns]': ['0', '99', ''],
  '[name=crossings]': ['1', '4', ''],
};

/** Park and Miller's generator. */
function randomFrom(seed) {
  let state = (seed * 2_654_435_761) % 2_147_483_647;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Runs in the page. Works one control, and says which. Those of the open panel are the likeliest. */
function move({ dice: [where, which, how], leftAlone, texts }) {
  const pick = (list, die) => list[Math.floor(die * list.length)];
  const textsOf = (field) => Object.entries(texts).find(([selector]) => field.matches(selector))?.[1];
  const usable = [...document.querySelectorAll('button, select, input, summary')].filter(
    (control) =>
      control.checkVisibility() &&
      !control.disabled &&
      !control.matches(leftAlone) &&
      (!control.matches('input:not([type=range])') || textsOf(control)),
  );
  const inPanel = usable.filter((control) => control.closest('#drawer, #steps') && !control.id.startsWith('close'));
  const inHeader = usable.filter((control) => control.closest('nav'));
  const likeliest = inPanel.length > 0 ? inPanel : inHeader;
  const control = pick(where < 0.8 ? likeliest : usable, which);
  if (control.matches('button, summary')) {
    control.click();
    return control.ariaLabel ?? control.textContent.trim();
  }
  // A set from a point back to itself is slow too.
  const unwanted = { 'departure-family': /^(L1|typed)/, 'arrival-family': /^(L2|typed)/ }[control.id] ?? /^own$/;
  if (control.matches('select'))
    control.value = pick(
      [...control.options].filter(({ value }) => !unwanted.test(value)),
      how,
    ).value;
  else if (control.type === 'range') control.value = Number(control.min) + 0.8 * how * (control.max - control.min);
  else control.value = pick(textsOf(control), how);
  for (const event of ['input', 'change']) control.dispatchEvent(new Event(event));
  return `${control.id || control.name || control.ariaLabel || control.labels[0].textContent} = ${control.value}`;
}

/** Runs in the page. */
function everythingSaid() {
  for (const details of document.querySelectorAll('details')) details.open = true;
  const shown = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility());
  // A closed menu shows only its choice, which is read below.
  const options = new Set([...document.querySelectorAll('option')].map(({ text }) => text));
  const valueOf = (field) => (field.type === 'range' ? field.valueAsNumber.toFixed(2) : field.value);
  return [
    document.title,
    ...document.body.innerText.split('\n').filter((line) => !options.has(line)),
    ...shown('input:enabled, select').map((field) => `${field.id || field.name}: ${valueOf(field)}`),
    ...shown('[aria-pressed=true], [aria-checked=true]').map((button) => `pressed: ${button.textContent}`),
    ...shown('button:disabled').map((button) => `disabled: ${button.textContent}`),
  ];
}

/** A link rounds the selected route, which changes its residuals: they are rounding noise. The button that copied it says so for a while. */
const comparable = (lines) =>
  lines.map((line) => line.replace(/\d\.\de[-−]\d+/g, 'tiny').replace('Copied', 'Copy link'));

for (const seed of SEEDS) {
  test(`after the walk of seed ${seed}, the page says what a fresh load of its link does`, async (context) => {
    const random = randomFrom(seed);
    const permissions = ['clipboard-read', 'clipboard-write'];
    const page = await visit(browser, `${site.url}#count=20&view=routes`, { isHidden: true, permissions });
    const fresh = await visit(browser, undefined, { isHidden: true });
    context.after(() => Promise.all([page.context().close(), fresh.context().close()]));
    // The switch of a date begins at today's.
    await page.clock.setFixedTime('2030-06-01');
    await settled(page);
    for (let stretch = 0; stretch < STRETCHES; stretch++) {
      for (let count = 0; count < MOVES; count++) {
        const dice = [random(), random(), random()];
        context.diagnostic(await page.evaluate(move, { dice, leftAlone: LEFT_ALONE, texts: TEXTS }));
        // A visitor does not always wait for the answer.
        if (random() < 0.7) await settled(page);
      }
      await settled(page);
      const said = await page.evaluate(everythingSaid);
      await page.click('#copy-link');
      const link = await page.evaluate(() => navigator.clipboard.readText());
      context.diagnostic(link);
      await fresh.goto('about:blank');
      await fresh.goto(link);
      await settled(fresh);
      assert.deepEqual(comparable(said), comparable(await fresh.evaluate(everythingSaid)));
    }
    assert.deepEqual([...page.errors, ...fresh.errors], []);
  });
}
