import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['dist', 'target', 'pkg/threads', 'pkg/single', 'pkg/keys.js'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-restricted-properties': ['error', { property: 'innerHTML', message: 'Text must stay text.' }],
    },
  },
  { files: ['tests/**', 'benches/**', 'examples/**'], languageOptions: { globals: globals.node } },
];
