// The engine's messages in the page's words. The engine names what to change by its key, as a flag or a link spells it. Here that
// becomes the control that a visitor sees.

import { sentence } from './text.js';

/** The labels of the controls whose keys are not plain words. @type {Record<string, string>} */
const LABELS = {
  'least-altitude': 'Least altitude',
  'longest-flight': 'Longest flight',
  'most-crossings': 'Most crossings',
  'mass-ratio': 'Mass ratio',
  'length-km': 'Distance between the bodies',
  'time-s': 'Their period over 2π',
  'radius-km': 'The small body’s radius',
  'mesh-points': 'Mesh points',
  'match-tolerance': 'Match tolerance',
  'jacobi-convention': 'Jacobi constant',
  'time-system': 'Clock',
  'oem-version': 'OEM version',
  'center-name': 'Center',
};

/** @type {[RegExp, string][]} */
const PHRASES = [
  [/add jacobi-convention=koon/g, 'choose Koon’s Jacobi constant under Settings'],
  [/use jacobi=(\S+)/g, 'type $1 as C instead'],
  [/use energy=(\S+)/g, 'type $1 as h instead'],
  [/\bmodel ephemeris\b/g, 'the real sky'],
  [/by the command chain\b/g, 'under Explore, Chain'],
  [/The command chain\b/g, 'Chain, under Explore,'],
  [/by the command (?:transfer|routes)\b/g, 'under Plan'],
  [/with --turns\b/g, 'under Limits'],
  [/with --burns 2/g, 'under “Most burns”'],
  [/leave out via \w+/g, 'choose Stay near under Around'],
];
const KEY = new RegExp(`\\b(?:${Object.keys(LABELS).join('|')})\\b`, 'g');

/** @param {string} text */
function reword(text) {
  let reworded = text;
  for (const [phrase, words] of PHRASES) reworded = reworded.replace(phrase, words);
  return reworded.replace(KEY, (key) => `“${LABELS[key]}”`);
}

/** An error as a sentence. What it quotes was typed, and stays as it is. @param {string} message */
export function explain(message) {
  const parts = message.split(/("[^"]*")/);
  return sentence(parts.map((part) => (part.startsWith('"') ? part : reword(part))).join(''));
}
