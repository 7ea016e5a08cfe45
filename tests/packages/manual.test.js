// The manual's commands are run, and must print what it says that they do.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { after, test } from 'node:test';

const folder = mkdtempSync(join(tmpdir(), 'heteroclinic-manual-'));
after(() => rmSync(folder, { recursive: true }));
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Both streams, as a terminal shows them. */
const run = (line) =>
  execFileSync('sh', ['-c', `${line} 2>&1`], {
    cwd: folder,
    encoding: 'utf8',
    env: {
      ...process.env,
      HETEROCLINIC_CACHE: join(folder, 'cache'),
      PATH: `${dirname(resolve(process.env.HETEROCLINIC))}:${process.env.PATH}`,
    },
  });
const blocks = (page, language) =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(
    ([, text]) => text,
  );
/** Residuals are noise, and the last digits of a long number depend on the processor. */
const steady = (text) =>
  text
    .trim()
    .replace(/\d\.\de-\d+/g, 'tiny')
    .replace(/(\.\d{8})\d+/g, '$1');

test('each command of the first steps prints what the page shows', () => {
  const sessions = blocks('docs/first-steps.md', 'console');
  assert.ok(sessions.length >= 5);
  for (const [, command, printed] of sessions.map((text) => /^\$ (.*)\n([^]*)/.exec(text))) {
    const output = run(command);
    if (!command.includes('mission')) {
      assert.equal(steady(output), steady(printed), command);
      continue;
    }
    // A long search ends a little elsewhere on another processor.
    const [own, shown] = [output, printed].map((text) => Number(/in all +([\d,]+)/.exec(text)[1].replace(',', '')));
    const ways = (text) => text.match(/^\d .*(transfer|free route)/gm).map((line) => line.replace(/[\d. ]/g, ''));
    assert.deepEqual([Math.abs(own / shown - 1) < 0.01, ways(output)], [true, ways(printed)], output);
  }
});

test('the other commands and the Python of the manual run', () => {
  copyFileSync('tests/data/tables/l2_halo_wrong_amplitudes.csv', join(folder, 'periodic_orbits.csv'));
  copyFileSync('tests/data/tables/no_header.txt', join(folder, 'halos.txt'));
  // It stands in for the table that a reader fetches.
  run('heteroclinic orbit gateway --model ephemeris --epoch 2022-11-25 --format oem --output capstone.txt');
  const lines = PAGES.flatMap((page) => blocks(page, 'sh')).flatMap((text) => text.split('\n'));
  const commands = lines.filter((line) => line.startsWith('heteroclinic '));
  assert.ok(commands.length >= 10);
  for (const command of commands) run(command.replace(/ +#.*/, ''));
  for (const program of PAGES.flatMap((page) => blocks(page, 'python'))) {
    execFileSync(resolve(process.env.PYTHON), ['-c', program], {
      cwd: folder,
      env: { ...process.env, HETEROCLINIC_CACHE: join(folder, 'cache') },
    });
  }
});

test('the files are as large as the manual says', () => {
  const megabytes = (...files) => files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  const stated = (page, sentence) => Number(sentence.exec(readFileSync(`docs/${page}.md`, 'utf8'))[1]);
  // The ephemeris is stored only once it is needed.
  const stored = readdirSync('dist', { recursive: true })
    .map((name) => join('dist', name))
    .filter((file) => statSync(file).isFile() && !file.endsWith('.bin'));
  for (const [size, figure] of [
    [megabytes('pkg/expansions/earth-moon-L1.hcx'), stated('formats', /([\d.]+) MB at order 30/)],
    [megabytes('pkg/de421.bin'), stated('hosting', /The ephemeris, ([\d.]+) MB/)],
    [megabytes(...stored), stated('hosting', /the whole site, about (\d+) MB/)],
  ])
    assert.ok(Math.abs(size / figure - 1) < 0.06, `${size} MB, and not ${figure}`);
});

test('every link of the manual leads to a file, and to a heading there', () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  for (const page of PAGES) {
    for (const [link, file, heading] of readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      assert.ok(existsSync(target), `${page}: ${link}`);
      const headings =
        heading && [...readFileSync(target, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, text]) => anchor(text));
      assert.ok(!heading || headings.includes(heading), `${page}: ${link}`);
    }
  }
});
