// The npm package works in a Vite project that has no settings for it, from a page and from a worker.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { after, test } from 'node:test';
import { build, createServer } from 'vite';
import { host, launch, visit } from '../browser/support.js';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'heteroclinic-vite-')));
const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const COMPUTE = `import { connections } from 'heteroclinic';
  const computing = connections({ energy: -1.585, order: 12, count: 20 }).then((set) => set.status, String);`;
const SOURCES = {
  'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
  'worker.js': `${COMPUTE} computing.then((status) => postMessage(status));`,
  'main.js': `${COMPUTE}
    const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    worker.onmessage = async ({ data }) => (window.statuses = [await computing, data]);`,
};

// A project, and within it a workspace that finds the package in the folder above.
const workspace = join(folder, 'app');
mkdirSync(workspace);
writeFileSync(join(folder, 'package.json'), '{ "private": true, "workspaces": ["app"] }');
writeFileSync(join(workspace, 'package.json'), '{ "name": "app", "private": true }');
for (const root of [folder, workspace]) {
  for (const [name, text] of Object.entries(SOURCES)) writeFileSync(join(root, name), text);
}
const npm = (...words) => execFileSync('npm', [...words, '--silent'], { cwd: folder, encoding: 'utf8' });
const archive = npm('pack', '--ignore-scripts', resolve('pkg')).trim().split('\n').at(-1);
npm('install', '--offline', '--no-audit', '--no-fund', `./${archive}`);

async function assertComputes(url) {
  const page = await visit(browser, url);
  const statuses = await page.waitForFunction(() => window.statuses);
  assert.deepEqual([await statuses.jsonValue(), page.errors], [['closed', 'closed'], []]);
  await page.context().close();
}

for (const [where, root, base] of [
  ['a project', folder, '/'],
  ['a workspace with a base path', workspace, '/course/'],
]) {
  test(`the package computes under Vite’s development server, in ${where}`, async (context) => {
    const server = await createServer({ root, base, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
    context.after(() => server.close());
    await server.listen();
    await assertComputes(server.resolvedUrls.local[0]);
  });
}

test('the package computes in Vite’s production build', async (context) => {
  await build({ root: folder, base: '/some/folder/', logLevel: 'error' });
  const site = await host({ root: join(folder, 'dist'), isolated: false });
  context.after(site.close);
  await assertComputes(site.url);
});
