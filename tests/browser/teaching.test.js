// Each link of the lesson shows what its row or its exercise claims.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, test } from 'node:test';
import { goTo, host, launch, saved, says, settled, visit } from './support.js';

const [site, browser] = await Promise.all([host(), launch()]);
after(() => Promise.all([site.close(), browser.close()]));

async function slide(page, selector, value) {
  await page.locator(selector).fill(String(value));
  await settled(page);
}
const scaleOf = async (page) => Number((await page.getAttribute('#scene', 'data-craft')).split(' ')[4]);
const asNumber = (text) => Number(text.replaceAll(',', ''));
const numberIn = async (page, selector, pattern) => Number(pattern.exec(await page.textContent(selector))[1]);

/** By a part of the link. */
const CLAIMS = {
  async 'step=9'(page) {
    const fromStars = await scaleOf(page);
    await slide(page, '#stars input', 0);
    assert.ok((await scaleOf(page)) > 4 * fromStars);
    assert.doesNotMatch(await page.innerText('#tour'), /Play/);
  },
  async 'step=1$'(page) {
    await says(page, '#status-text', 'closes the way through both necks');
    assert.doesNotMatch(await page.textContent('#tour-text'), /is open/);
    await slide(page, '#slider', 0.4);
    await says(page, '#status-text', 'closes the way through L2.');
    await slide(page, '#slider', 0.9);
    await says(page, '#status-text', 'Both necks are open');
  },
  'step=10': (page) => says(page, '#throw-note', 'passes through'),
  async '1.574&view=ends'(page) {
    const { width } = await page.locator('#arrival').boundingBox();
    const before = await page.locator('#scene').screenshot();
    await page.locator('#arrival').click({ position: { x: 0.45 * width, y: 0.55 * width } });
    await settled(page);
    assert.notDeepEqual(await page.locator('#scene').screenshot(), before);
  },
  async 'step=5'(page) {
    await says(page, '#diagram', 'cross twice');
    // The slider runs from −1.5795 to −1.5725, and the first exercise has the birth at −1.576003.
    await slide(page, '#slider', 0.502);
    await says(page, '#diagram', 'cross twice');
    await slide(page, '#slider', 0.497);
    await says(page, '#diagram', 'They miss');
  },
  async 'step=12'(page) {
    const days = () => numberIn(page, '#nudge-note', /([\d.]+) days after/);
    await says(page, '#nudge-note', 'passes through');
    const sooner = await days();
    await slide(page, '#nudge input', 0.5);
    const delay = (await days()) - sooner;
    assert.ok(Math.abs(delay - 4) < 0.5, `${delay} days`);
    await slide(page, '#nudge input', -0.5);
    await says(page, '#nudge-note', 'turns back');
  },
  async 'step=7'(page) {
    const gaps = await page.locator('#newton li').allTextContents();
    const [third, second, last] = gaps.slice(-3).map((gap) => -Math.log10(gap.slice(4).replace('−', '-')));
    assert.ok(second > 1.5 * third && last > 1.5 * second, `${gaps}`);
  },
  async 'step=18'(page) {
    await says(page, '#diagram', 'just the two flat routes');
    await slide(page, '#time', 0.5);
    await says(page, '#diagram', 'Two rings');
    await slide(page, '#time', 1);
    await says(page, '#diagram', 'a sphere');
  },
  async 'view=journey'(page) {
    await says(page, '#story', /2:3 resonance.*3:2 resonance/);
    const sides = await page.$eval('#time', async (time) => {
      const [necks, sides] = [document.querySelector('#necks'), []];
      for (let share = 0.3; share < 0.9; share += 0.01) {
        time.valueAsNumber = share;
        time.dispatchEvent(new Event('input'));
        await new Promise(requestAnimationFrame);
        if (necks.dataset.craft) sides.push(Math.sign(parseFloat(necks.dataset.craft) - necks.clientWidth / 2));
      }
      return [...new Set(sides)];
    });
    assert.deepEqual([sides, await page.isVisible('#stars')], [[-1, 1], true]);
  },
  async '1.585&view=ends'(page) {
    await page.getByRole('button', { name: 'Closest' }).click();
    await says(page, '#inspector table', /Closest approach5,372 km.*z amplitude0 km/);
    const days = () => numberIn(page, '#inspector table', /Time of flight([\d.]+) days/);
    const slow = await days();
    await goTo(page, 'energy=-1.575&view=ends');
    assert.ok(Math.abs(slow - 32) < 1.5 && Math.abs((await days()) - 20) < 1.5);
  },
  async 'view=spheres'(page) {
    await says(page, '#status-text', 'passes too close');
    await goTo(page, 'energy=-1.578&view=spheres&keep-out=0.5');
    await says(page, '#status-text', 'They cover the whole set');
  },
  async 'error-by-order'(page) {
    const svg = String(await saved(page, '#save-svg'));
    assert.equal(svg.match(/>\s*−1\.56\s*</g)?.length, 2);
  },
  async 'stops=artemis'(page) {
    const speeds = async (selector) => (await page.innerText(selector)).match(/\d[\d,.]*/g).map(asNumber);
    const total = async () => (await speeds('#budget tfoot'))[0];
    const file = JSON.parse(await saved(page, '#save-route'));
    const [launch, insertion] = [file.burns[0], file.burns.at(-1)].map((burn) => burn.delta_v_m_s);
    assert.deepEqual([Math.round((100 * launch) / (await total())), file.legs[1].delta_v_m_s], [78, 0]);
    await goTo(page, 'view=mission&stops=artemis&longest-flight=25');
    assert.ok(Math.abs((await total()) - file.delta_v_m_s - 50) < 25);
    await goTo(page, 'view=mission&stops=earth:185~moon:100&longest-flight=5');
    const direct = JSON.parse(await saved(page, '#save-route'));
    assert.ok([file, direct].every(({ delta_v_m_s }) => Math.abs(delta_v_m_s - 4000) < 100));
    assert.ok(Math.abs(direct.burns.at(-1).delta_v_m_s - insertion - 180) < 30);
  },
  async 'view=routes'(page) {
    await page.click('#limits summary');
    await page.click('#take-orbits');
    await says(page, '#found-message', /These two orbits have [2468] routes/);
    await says(page, '#found tbody tr:first-child', /Lissajous.*Lissajous/);
  },
};

test('every link of the lesson shows what is claimed of it', async (context) => {
  const links = [...readFileSync('docs/teaching.md', 'utf8').matchAll(/`#([^`]+)`/g)].map(([, link]) => link);
  assert.equal(links.length, Object.keys(CLAIMS).length);
  const page = await visit(browser, `${site.url}#count=20`, { isHidden: true });
  await settled(page);
  for (const link of links) {
    await context.test(link, async () => {
      const [, check] = Object.entries(CLAIMS).find(([part]) => new RegExp(part).test(link));
      await goTo(page, link);
      assert.equal(await page.innerText('#messages'), '');
      await check(page);
    });
  }
  assert.deepEqual(page.errors, []);
  await page.context().close();
});
