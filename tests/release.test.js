// What a release is made with, and what it carries. The workflows themselves run only on GitHub.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const read = (path) => readFileSync(path, 'utf8');
const [release, pages] = ['release', 'pages'].map((name) => read(`.github/workflows/${name}.yml`));

test('the licenses that every package carries are the project’s and the font’s', () => {
  for (const [copy, original] of [
    ['LICENSE-MIT', 'LICENSE-MIT'],
    ['LICENSE-APACHE', 'LICENSE-APACHE'],
    ['LICENSE-DEJAVU', 'src/figure/font/LICENSE'],
  ]) {
    assert.equal(read(`python/licenses/${copy}`), read(original));
    assert.equal(read(`dist/${copy}`), read(original));
  }
  assert.match(release, /cp .*heteroclinic\S.* python\/licenses\/\* heteroclinic-.*\n\s*tar /);
});

test('the workflows use no retired runner, and none of GitHub’s actions in a version built on Node 20', () => {
  const firstOnNode24 = {
    checkout: 5,
    'configure-pages': 6,
    'deploy-pages': 5,
    'download-artifact': 7,
    'upload-artifact': 6,
    'upload-pages-artifact': 5,
  };
  const used = [...(release + pages).matchAll(/uses: actions\/([\w-]+)@v(\d+)/g)];
  assert.ok(used.length >= 6);
  for (const [line, name, version] of used) assert.ok(Number(version) >= firstOnNode24[name], line);
  assert.doesNotMatch(release + pages, /ubuntu-2[02]|macos-1[234]|windows-2019/);
});
