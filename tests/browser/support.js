// A static host and a browser, for the tests and the benchmarks.

import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
/** The slowest figure takes over a minute of a slow processor, and other tests run beside it. */
export const PATIENCE_MS = 300_000;

/**
 * Serves a folder under /some/folder/, without compression. `alter` may change a file's bytes, or withhold it by
 * returning nothing or an HTTP status; `pace` says how long to wait after each 64 kB of it. What starts with a doctype
 * is sent as a web page, whatever its name.
 */
export async function host({
  root = 'dist',
  isolated = true,
  alter = (name, bytes) => bytes,
  pace = () => 0,
  caching = 'max-age=600',
} = {}) {
  const site = { alter, sent: 0 };
  const server = createServer(async (request, response) => {
    const name = new URL(request.url, 'http://host').pathname.replace('/some/folder/', '') || 'index.html';
    const bytes = site.alter(name, await readFile(join(root, name)).catch(() => undefined));
    if (!bytes) return response.writeHead(404).end();
    if (typeof bytes === 'number') return response.writeHead(bytes).end();
    const isPage = String(bytes.subarray(0, 9)) === '<!doctype';
    const type = isPage ? 'text/html' : (TYPES[extname(name)] ?? 'application/octet-stream');
    response.writeHead(200, {
      'Content-Type': type,
      'Content-Length': bytes.length,
      'Cache-Control': caching,
      ...(isolated && ISOLATION),
    });
    for (let start = 0; start < bytes.length && !response.destroyed; start += 65_536) {
      const piece = bytes.subarray(start, start + 65_536);
      site.sent += piece.length;
      response.write(piece);
      if (pace(name)) await sleep(pace(name));
    }
    response.end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}/some/folder/`, close });
}

export function launch(...flags) {
  const quiet = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: [...quiet, ...flags] });
}

/**
 * A new visitor's page, which collects its console errors and the addresses that it asks for. As for any visitor, it
 * works on the slider's marks and previews while it is idle, unless it is made to believe that it `isHidden`.
 */
export async function visit(browser, url, { isHidden = false, ...options } = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    reducedMotion: 'reduce',
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  if (isHidden) await context.addInitScript(() => Object.defineProperty(document, 'hidden', { value: true }));
  const page = Object.assign(await context.newPage(), { errors: [], asked: [] });
  page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()));
  page.on('pageerror', (error) => page.errors.push(error.message));
  context.on('request', (request) => page.asked.push(request.url()));
  if (url) await page.goto(url, { waitUntil: 'commit' });
  return page;
}

/** Waits until the page has an answer or an error and has drawn it, and returns what its body says. */
export async function settled(page) {
  await page.waitForSelector('body:is([data-status=ready], [data-status=error])', { state: 'attached' });
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    return { ...document.body.dataset };
  });
}

/** Changes the link as the address bar would. */
export async function goTo(page, hash) {
  await page.evaluate(
    (hash) =>
      new Promise((resolve) => {
        addEventListener('hashchange', resolve, { once: true });
        location.hash = hash;
      }),
    hash,
  );
  return settled(page);
}

/** The contents of the file that a button saves. */
export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return readFile(await download.path());
}

export const linkOf = (page) => new URLSearchParams(new URL(page.url()).hash.slice(1));

/** Waits until an element holds a text. */
export const says = (page, selector, text) => page.locator(selector).filter({ hasText: text }).waitFor();
