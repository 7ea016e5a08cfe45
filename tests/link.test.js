// The page's reader of links, on seeded cases and without a browser.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { VIEW_KEYS, isScenarioKey } from '../www/state/link-keys.js';
import { Link, settingsOf } from '../www/state/link.js';
import { TYPED, splitPlace } from '../www/views/plan/places.js';
import { explain } from '../www/views/shared/explain.js';

const PAGE = 'https://example.org/index.html';

/** Calls `check` with the same draws on every run. They come from Park and Miller's generator. */
function forAll(cases, check) {
  let state = 1585;
  const share = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const between = (least, most) => least + (most - least) * share();
  const whole = (least, most) => Math.floor(between(least, most + 1));
  const pick = (items) => items[whole(0, items.length - 1)];
  const numbers = (count) => Array.from({ length: count }, () => between(-1, 1) * 10 ** whole(-9, 3));
  const pieces = [...'019_-−.,e %&=#+"\\\n<é🌙', 'Infinity', 'NaN', '%E2', '__proto__', 'constructor', 'planar', 'xy'];
  const text = () => Array.from({ length: whole(0, pick([3, 30])) }, () => pick(pieces)).join('');
  for (let index = 0; index < cases; index++) check({ between, whole, pick, numbers, text });
}

/** A link at an address, with as much of a browser as it needs. `go` is the user typing another. */
function open(settings) {
  const [address, events] = [new URL(`${PAGE}#${settings}`), new EventTarget()];
  const write = (state, title, href) => (address.href = href);
  Object.assign(globalThis, {
    window: globalThis,
    location: address,
    history: { pushState: write, replaceState: write },
    addEventListener: events.addEventListener.bind(events),
  });
  const go = (hash) => {
    address.hash = hash;
    events.dispatchEvent(new Event('hashchange'));
  };
  return { link: new Link(), address, go };
}

const encode = (settings) => new URLSearchParams(settings).toString();

/** A sound value for each key of the picture, from the table in docs/formats.md: its text, and what that means. */
function soundValues({ between, whole, pick, numbers }) {
  const word = (words) => Array(2).fill(pick(words.split(' ')));
  const number = (value) => [String(value), value];
  const list = (values) => [values.join('_'), values];
  const near = numbers(4);
  return {
    view: word('scene ends spheres throw around journey routes transfer sky tour figures files settings'),
    select: pick([
      word('highest closest'),
      ['planar', { planar: 0 }],
      ['planar-2', { planar: 1 }],
      [near.join('_'), { near }],
    ]),
    color: word('z-amplitude time-of-flight closest-approach'),
    camera: pick([word('xy xz yz'), list(numbers(3))]),
    turn: list(numbers(2)),
    torus: list([whole(0, 1), ...numbers(2)]),
    transfer: number(whole(1, 300)),
    model: word('circular ephemeris'),
    orbit: list(numbers(7)),
    atlas: word('0 1'),
    stars: number(pick([0, 1, between(0, 1)])),
    throw: list(numbers(3)),
    nudge: number(pick([-1000, 1000, between(-1000, 1000)])),
    step: number(whole(1, 20)),
    paused: number(between(-1, 2)),
    present: word('0 1'),
    figure: word('portrait error-map libration-points'),
    embed: word('0 1'),
  };
}

const QUERY_KEYS = ['departure', 'arrival', 'least-altitude', 'epoch', 'turns', 'time-system', 'exterior', 'interior'];
const SCENARIO_KEYS = ['energy', 'jacobi-convention', 'system', 'via', 'resonance', 'keep-out', 'longest-flight'];

test('each key of the picture reads its value, also as people type it', () => {
  forAll(200, (draw) => {
    const values = Object.entries(soundValues(draw));
    const dash = draw.pick(['−', '–', '—']);
    const typed = (text) => ` ${text.toUpperCase().replaceAll('.', ',')} `;
    for (const spell of [
      (key, text) => [key, text],
      (key, text) => [typed(key), typed(/^[a-z]/.test(text) ? text.replaceAll('-', ' ') : text.replaceAll('-', dash))],
    ]) {
      const { link } = open(encode(values.map(([key, [text]]) => spell(key, text))));
      for (const [key, [text, value]] of values) assert.deepEqual(link.value(key), value, `${key}=${text}`);
      assert.deepEqual([link.complaints(), link.scenarioText()], [[], '']);
    }
  });
});

test('a value out of range or of the wrong shape is ignored, with a sentence that names it', () => {
  forAll(100, ({ between, whole, pick, numbers }) => {
    const wrong = {
      view: pick(['details', 'constructor', '']),
      select: pick(['toString', 'planar-3', numbers(3).join('_').slice(0, 40)]),
      transfer: pick([0, -whole(1, 9), whole(1, 9) + 0.5]),
      stars: pick([between(1.001, 9), -between(0.001, 9)]),
      nudge: pick([between(1000.1, 1e6), -between(1000.1, 1e6), 'Infinity', '1e999']),
      step: pick([0, whole(100, 999), 1.5]),
      turn: pick(['1', '1_', '_1', '1_2_3', '1_x']),
      embed: whole(2, 9),
    };
    for (const [key, text] of Object.entries(wrong)) {
      const { link } = open(encode({ [key]: text }));
      assert.equal(link.value(key), undefined, `${key}=${text}`);
      assert.match(link.complaints().join('\n'), /^[^\n]+ was ignored: it must be [^\n]+\.$/);
      assert.ok(link.complaints()[0].startsWith(`${key} "${text}"`), link.complaints()[0]);
    }
  });
});

test('any text is read as finite values or complained of in one short line', () => {
  const isSound = (value) =>
    typeof value === 'object' ? Object.values(value).every(isSound) : typeof value === 'string' || isFinite(value);
  forAll(2000, ({ pick, text }) => {
    const key = pick(Object.keys(VIEW_KEYS));
    const { link } = open(`${key}=${text()}&${text()}`);
    const [value, complaints] = [link.value(key), link.complaints()];
    assert.equal(complaints.length, value === undefined ? 1 : 0, link.href());
    assert.ok(value === undefined ? /^.{20,400}$/.test(complaints[0]) : isSound(value), link.href());
  });
});

test('what is put in a link is read from its address, and the engine gets only the scenario', () => {
  forAll(200, (draw) => {
    const some = (keys) => keys.filter(() => draw.whole(0, 1)).map((key) => [key, `${draw.text()}1`]);
    const [scenario, query] = [some(SCENARIO_KEYS), some(QUERY_KEYS)];
    const picture = Object.entries(soundValues(draw)).map(([key, [text]]) => [key, text]);
    const settings = Object.fromEntries([...picture, ...scenario, ...query]);
    const { link, address } = open('count=5');
    link.update({ ...settings, count: undefined });
    assert.deepEqual([settingsOf(address.href), address.href], [settings, link.href()]);

    const { link: other, go } = open('');
    let changes = 0;
    other.addEventListener('change', () => changes++);
    go(address.hash);
    assert.deepEqual([changes, other.href(), other.entries(QUERY_KEYS)], [1, address.href, query]);
    assert.deepEqual([...new URLSearchParams(other.scenarioText())], scenario);
  });
});

test('a link of over 4,000 characters goes to the engine whole, to be refused', () => {
  const padded = (length) => 'energy=-1.585&figure='.padEnd(length, 'a');
  assert.equal(open(padded(4000)).link.scenarioText(), 'energy=-1.585');
  assert.equal(open(padded(4001)).link.scenarioText(), padded(4001));
});

test('the links in released files open their own views, with no complaint', () => {
  for (const [name, view, scenario, keys] of [
    ['route.json', undefined, 'jacobi=3.15&count=3&frame=jpl&order=20', ''],
    ['legs.json', 'transfer', 'longest-flight=25.0', 'departure arrival'],
    ['journey.json', 'journey', 'jacobi=3.15', 'turns'],
    ['real-route.json', 'sky', 'energy=-1.50039&count=3&order=20&system=sun-earth', 'epoch turns'],
    ['real-transfer.json', 'transfer', 'longest-flight=25.0', 'departure arrival epoch time-system turns'],
  ]) {
    const { link } = open(JSON.parse(readFileSync(`tests/data/0af2d40/${name}`, 'utf8')).link.split('#')[1]);
    const queried = link.entries(QUERY_KEYS).map(([key]) => key);
    assert.deepEqual([link.complaints(), link.value('view'), link.scenarioText()], [[], view, scenario], name);
    assert.ok(queried.join(' ') === keys && !queried.some(isScenarioKey), name);
  }
});

test('an end of either spelling fills the plan’s menus, and any other text stays whole', () => {
  forAll(200, ({ pick, between, numbers, text }) => {
    const family = pick(['northern-halo', 'planar-lyapunov', 'lissajous']);
    const rest = pick(['', String(between(1, 5e4)), 'C=3.15']);
    const orbit = rest ? `${family}:${rest}` : family;
    assert.deepEqual(splitPlace(orbit, 'L2'), { kind: `L2:${family}`, rest });
    assert.deepEqual(splitPlace(`${pick(['L1', 'l1', ' L1 '])}:${orbit}`, 'L2'), { kind: `L1:${family}`, rest });
    assert.deepEqual(splitPlace(`${pick(['moon', 'Moon', 'small'])}:100:i=90`, 'L2'), {
      kind: ':small',
      rest: '100:i=90',
    });
    for (const other of [numbers(7).join('_'), 'venus:100', `?${text()}`]) {
      assert.deepEqual(splitPlace(other, 'L2'), { kind: TYPED, rest: other });
    }
  });
});

test('a message names controls, but leaves what it quotes', () => {
  assert.equal(
    explain('mass-ratio "least-altitude" is not a number'),
    '“Mass ratio” "least-altitude" is not a number.',
  );
});
