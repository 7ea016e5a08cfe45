// Writes what the page and the packages know of the keys, from the table in `src/keys/`.
//
//     node xtask/keys.js FOLDER
//
// FOLDER holds the threaded module and its bindings. The files are `pkg/keys.js`, which the page reads; `pkg/key-types.d.ts`;
// and `python/heteroclinic/_keys.py`. That last one is committed, since pip builds the package without this script.

import { readFile, writeFile } from 'node:fs/promises';
import { argv } from 'node:process';
import { loadModule } from './module.js';

/** @typedef {{ name: string, group: string, commands: string[], help: string, types: string[], choices: string[] }} Key */

/** @type {{ keys: Key[], commands: string[], flights: string[] }} */
const { keys, commands, flights } = JSON.parse((await loadModule(argv[2])).keyTable());

const NOTICE = 'Written by xtask/keys.js from src/keys/table.rs: do not edit.';

/** @type {Record<string, { python: string, typescript: string }>} */
const TYPES = {
  number: { python: 'float', typescript: 'number' },
  integer: { python: 'int', typescript: 'number' },
  boolean: { python: 'bool', typescript: 'boolean' },
  string: { python: 'str', typescript: 'string' },
  numbers: { python: 'Sequence[float]', typescript: 'number[]' },
  date: { python: 'object', typescript: 'string' },
};

/** @type {(command: string, ...groups: string[]) => Key[]} */
const keysOf = (command, ...groups) =>
  keys.filter((key) => key.commands.includes(command) && groups.includes(key.group));

/** What each call takes besides the scenario's keys, by the name of its type. @type {Record<string, Key[]>} */
const ofCommands = {};
for (const command of commands) {
  const own = keysOf(command, 'search');
  if (flights.includes(command)) own.push(...keysOf(command, 'flight'));
  if (own.some(({ name }) => name === 'model')) own.push(...keysOf(command, 'date'));
  // The command orbit has only its place, which comes before the keys.
  if (own.length > 0 && command !== 'orbit') ofCommands[`${command[0].toUpperCase()}${command.slice(1)}Keys`] = own;
}
/** What a flight of a result takes, and what its file does. */
const ofResults = {
  FlightKeys: keysOf('trajectory', 'flight', 'date'),
  FileKeys: keysOf('trajectory', 'date', 'output'),
};

/** @param {Key} key */
const underscored = ({ name }) => name.replaceAll('-', '_');

/** @type {(name: string, own: Key[]) => string} */
function typescriptInterface(name, own) {
  const fields = own.map((key) => {
    const types =
      key.choices.length > 0 ? key.choices.map((one) => `'${one}'`) : key.types.map((one) => TYPES[one].typescript);
    return `  /** ${key.help} */\n  ${underscored(key)}?: ${types.join(' | ')};\n`;
  });
  return `export interface ${name} {\n${fields.join('')}}\n`;
}

/** These come before the keyword arguments. @type {Record<string, string[]>} */
const PYTHON_POSITIONAL = { TransferKeys: ['departure', 'arrival'], FlightKeys: ['select'] };

/** @type {(name: string, base: string, own: Key[]) => string} */
function pythonClass(name, base, own) {
  const fields = own
    .filter((key) => !PYTHON_POSITIONAL[name]?.includes(key.name))
    .map((key) => {
      const literal = `Literal[${key.choices.map((one) => `"${one}"`).join(', ')}]`;
      const types = key.choices.length > 0 ? [literal] : key.types.map((one) => TYPES[one].python);
      if (key.group !== 'scenario' && !types.includes('object')) types.push('None');
      return `    # ${key.help}\n    ${key.name === 'from' ? 'from_' : underscored(key)}: ${types.join(' | ')}\n`;
    });
  return `\n\nclass ${name}(${base}, total=False):\n${fields.join('')}`;
}

const scenarioKeys = keys.filter(({ group }) => group === 'scenario');
const files = {
  'pkg/keys.js': [
    `// ${NOTICE}`,
    `export const KEYS = ${JSON.stringify(keys.map(({ name, group, commands, choices }) => ({ name, group, commands, choices })))};`,
    `export const WHOLE_FLIGHTS = ${JSON.stringify(flights)};\n`,
  ].join('\n'),
  'pkg/key-types.d.ts': [
    `// ${NOTICE}`,
    ...Object.entries({ ...ofCommands, ...ofResults }).map(([name, own]) => typescriptInterface(name, own)),
  ].join('\n'),
  'python/heteroclinic/_keys.py': [
    `"""The keyword arguments: the command line's flags with underscores, and \`from_\` for \`from\`.\n\n${NOTICE}\n"""\n`,
    '\nfrom collections.abc import Sequence\nfrom typing import Literal, TypedDict\n',
    pythonClass('Scenario', 'TypedDict', scenarioKeys),
    ...Object.entries(ofCommands).map(([name, own]) => pythonClass(name, 'Scenario', own)),
    ...Object.entries(ofResults).map(([name, own]) => pythonClass(name, 'TypedDict', own)),
    `\n\nNAMES = "${keys.map(underscored).join(' ')}".split()\n`,
  ].join(''),
};

for (const [path, text] of Object.entries(files)) {
  // A file that is left alone makes nothing else out of date.
  if (text !== (await readFile(path, 'utf8').catch(() => ''))) await writeFile(path, text);
}
