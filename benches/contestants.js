// The programs that the benchmarks compare. Each takes a job and gives its seconds and its values.

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { host, visit } from '../tests/browser/support.js';

/** A program that answers each line of JSON with another. */
function conversation(program, ...flags) {
  const child = spawn(program, flags, { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (job) => {
    child.stdin.write(`${JSON.stringify(job)}\n`);
    return JSON.parse((await lines.next()).value);
  };
  return Object.assign(ask, { close: () => child.stdin.end() });
}

export const startNative = () => conversation(process.env.NATIVE, '--serve');
export const startPeer = () => conversation(process.env.PYTHON, 'benches/peer.py');

const WORKER = `
  import { load } from './loader.js';
  let runtime, engine;
  onmessage = async ({ data: { name, size, energy, threads } }) => {
    runtime ??= await load(threads);
    if (!engine) {
      engine = new runtime.bindings.Engine();
      engine.loadEphemeris(await (await fetch('de421.bin')).bytes());
      for (const point of ['L1', 'L2']) {
        engine.pushFile(point, await (await fetch('expansions/earth-moon-' + point + '.hcx')).bytes());
        engine.endFile(point);
      }
    }
    const start = performance.now();
    const values = [...engine.workload(name, size, energy)];
    postMessage({ seconds: (performance.now() - start) / 1000, values, bytes: runtime.memory.buffer.byteLength });
  };`;

/**
 * The threaded build in Chromium, with the workloads that the published one lacks. Each number of threads has a worker
 * and a pool of its own.
 */
export async function startChromium(browser) {
  const extra = { 'index.html': '<title>Benchmark</title>', 'worker.js': WORKER };
  const site = await host({
    root: process.env.WASM_PACKAGE,
    alter: (name, bytes) => (extra[name] ? Buffer.from(extra[name]) : bytes),
  });
  const page = await visit(browser, site.url, { isHidden: true });
  const ask = (job) =>
    page.evaluate(
      (job) =>
        new Promise((resolve) => {
          const worker = (window[`on ${job.threads}`] ??= new Worker('worker.js', { type: 'module' }));
          worker.onmessage = ({ data }) => resolve(data);
          worker.postMessage(job);
        }),
      job,
    );
  for (const threads of [1, 2]) await ask({ name: 'section', size: 2000, threads });
  return Object.assign(ask, { close: site.close });
}
