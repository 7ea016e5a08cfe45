// A clone has the same bytes on every system.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

test('Git, set up as on Windows, alters neither samples nor scripts', (context) => {
  const folder = mkdtempSync(join(tmpdir(), 'heteroclinic-git-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const git = (...words) => execFileSync('git', ['-c', 'core.autocrlf=true', ...words], { cwd: folder, stdio: 'pipe' });
  const files = { 'tests/data/v1/lf.csv': 'a\nb\n', 'tests/data/crlf.csv': 'a\r\nb\r\n', '.ci/run': 'set -e\ntrue\n' };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  copyFileSync('.gitattributes', join(folder, '.gitattributes'));
  git('init');
  git('add', '.');
  git('checkout-index', '--all', '--prefix=clone/');
  for (const [name, text] of Object.entries(files))
    assert.equal(readFileSync(join(folder, 'clone', name), 'utf8'), text);
});
