// The sources keep to the layout that docs/code.md describes.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { test } from 'node:test';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending) && !/test/.test(name))
    .map((name) => join(folder, name));

/** A circle among the imports, as its files in order, or nothing. */
function circleIn(imports, file, path = [], cleared = new Set()) {
  if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
  if (cleared.has(file)) return undefined;
  for (const next of imports.get(file) ?? []) {
    const circle = circleIn(imports, next, [...path, file], cleared);
    if (circle) return circle;
  }
  cleared.add(file);
}

const rust = filesIn('src', '.rs');

/** Every path that a Rust file's `use` lines name. */
function usedPaths(file) {
  const uses = [...readFileSync(file, 'utf8').matchAll(/^(?:pub(?:\(\w+\))? )?use ([^;]+);/gm)];
  return uses.flatMap(([, text]) => {
    const [start, list = ''] = text.replace(/\s|\}/g, '').split('{');
    return list.split(',').map((name) => `${start}${name}`.split('::').filter((part) => part && part !== 'self'));
  });
}

/** The file that defines what a path names, through any re-exports. */
function definingFile(from, [first, ...rest]) {
  const isRoot = /(mod|lib|main)\.rs$/.test(from);
  const fileOf = (module) => [`${module}.rs`, `${module}/mod.rs`].find((name) => rust.includes(name));
  const starts = {
    crate: from.startsWith('src/cli') ? 'src/cli' : 'src',
    super: dirname(isRoot ? dirname(from) : from),
  };
  let module = starts[first] ?? join(dirname(from), first);
  if (!starts[first] && !(isRoot && fileOf(module))) return undefined;
  for (const name of rest) {
    if (!fileOf(join(module, name))) {
      const passedOn =
        fileOf(module)?.endsWith('mod.rs') && usedPaths(fileOf(module)).find((path) => path.at(-1) === name);
      return passedOn ? definingFile(fileOf(module), passedOn) : fileOf(module);
    }
    module = join(module, name);
  }
  return fileOf(module);
}

const rustImports = new Map(
  rust.map((file) => [file, usedPaths(file).flatMap((path) => definingFile(file, path) ?? [])]),
);

test('each folder of src/ imports only from those above it in docs/code.md', () => {
  const order = [...readFileSync('docs/code.md', 'utf8').matchAll(/^\| `src\/([\w/]+)\/`/gm)].map(([, name]) => name);
  const rank = (file) => order.findLastIndex((folder) => file.startsWith(`src/${folder}/`));
  assert.ok(order.length > 10 && rustImports.get('src/study/entry.rs').includes('src/scenario/settings.rs'));
  for (const [file, imports] of rustImports) {
    if (rank(file) < 0) continue;
    for (const other of imports) assert.ok(rank(other) <= rank(file), `${file} imports ${other}`);
  }
});

test('no files import each other in a circle', () => {
  const scripts = new Map(
    filesIn('www', '.js').map((file) => [
      file,
      [...readFileSync(file, 'utf8').matchAll(/^import [^;]*?'(\.[^']+)';/gm)].map(([, path]) =>
        normalize(join(dirname(file), path)),
      ),
    ]),
  );
  for (const imports of [rustImports, scripts]) {
    for (const file of imports.keys()) assert.equal(circleIn(imports, file)?.join(' → '), undefined);
  }
});
