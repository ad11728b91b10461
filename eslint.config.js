import grafana from '@grafana/eslint-config';
import typescript from 'typescript-eslint';

const CORE = ['series', 'language', 'functions', 'engine', 'sources', 'query'];

/** The folders of `src` that each folder may import. docs/architecture.md explains them. */
const MAY_IMPORT = {
  series: [],
  language: ['series'],
  functions: ['series'],
  engine: ['series', 'language', 'functions'],
  sources: ['series'],
  query: CORE,
  assist: ['series', 'language', 'functions', 'engine'],
  web: ['series'],
  plugin: [...CORE, 'assist', 'web'],
  cli: [...CORE, 'web'],
  backend: CORE,
};

function importRule(folder, allowed) {
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `src/${folder} may not import that.` }];
  if (folder !== 'plugin') {
    patterns.push({ regex: '^(@grafana/|react|rxjs|@emotion/)', message: 'Only src/plugin uses React and Grafana.' });
  }
  if (folder !== 'cli') {
    patterns.push({ regex: '^node:', message: 'Only src/cli runs on Node alone.' });
  }
  return { 'no-restricted-imports': ['error', { patterns }] };
}

export default [
  { ignores: ['dist', 'build', 'release', 'data', 'pkg', '**/node_modules'] },
  ...[grafana].flat().map((config) => ({ ...config, files: ['**/*.{ts,tsx}'] })),
  {
    files: ['**/*.{ts,tsx}'],
    languageOptions: { parser: typescript.parser },
    settings: { react: { version: '18' } },
    rules: {
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
      'no-redeclare': 'off',
      'react/prop-types': 'off',
    },
  },
  {
    files: ['{src,playground,scripts,bench}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['{scripts,bench,tests}/**', 'playground/server/**'], rules: { 'no-console': 'off' } },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    files: [`src/${folder}/**`],
    rules: importRule(folder, allowed),
  })),
  { files: ['src/sources/iotdb/**'], rules: importRule('sources', ['series', 'language']) },
  {
    files: ['playground/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '/src/', message: 'The playground sees only the built plugin, as Grafana does.' }] },
      ],
    },
  },
];
