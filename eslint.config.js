import grafana from '@grafana/eslint-config';
import typescript from 'typescript-eslint';

/** Each of these folders of `src` may import those before it. */
const FOUNDATION = ['diagnostics', 'limits', 'kernels', 'host', 'time', 'paths', 'series', 'store'];
const ENGINE = [...FOUNDATION, 'language', 'functions', 'engine'];
const CORE = [...ENGINE, 'sources', 'query'];

/** The folders of `src` that each folder may import. docs/architecture.md explains them. */
const MAY_IMPORT = {
  ...Object.fromEntries(FOUNDATION.map((folder, index) => [folder, FOUNDATION.slice(0, index)])),
  language: FOUNDATION,
  functions: FOUNDATION,
  engine: ENGINE,
  sources: FOUNDATION,
  query: CORE,
  assist: ENGINE,
  dashboards: CORE,
  worker: [...CORE, 'assist', 'dashboards'],
  plugin: [...CORE, 'assist', 'dashboards', 'worker'],
  backend: CORE,
  node: CORE,
  library: [...CORE, 'node'],
  cli: [...CORE, 'assist', 'dashboards', 'node'],
};

function importRule(folder, allowed) {
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message: `src/${folder} may not import that.` }];
  if (folder === 'plugin') {
    patterns.push({
      regex: '^(\\.\\./)+worker/(?!protocol/)',
      allowTypeImports: true,
      message: "The page reaches the worker's code only through src/worker/protocol.",
    });
  } else {
    patterns.push({ regex: '^(@grafana/|react|rxjs|@emotion/)', message: 'Only src/plugin uses React and Grafana.' });
  }
  if (folder !== 'node' && folder !== 'cli') {
    patterns.push({ regex: '^node:', message: "Only src/node and src/cli use Node's modules." });
  }
  return { 'no-restricted-imports': ['error', { patterns }] };
}

const ONE_THING_PER_LINE = {
  'no-nested-ternary': 'error',
  'no-sequences': 'error',
  'no-restricted-syntax': [
    'error',
    {
      selector: ':not(ExpressionStatement, ForStatement) > AssignmentExpression',
      message: 'Give an assignment a statement of its own.',
    },
  ],
};

export default [
  { ignores: ['dist', 'build', 'release', 'data', 'pkg', 'coverage', 'src/kernels/generated', '**/node_modules'] },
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
    rules: {
      ...ONE_THING_PER_LINE,
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['{scripts,bench,tests}/**', 'playground/server/**'], rules: { 'no-console': 'off' } },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    files: [`src/${folder}/**`],
    rules: importRule(folder, allowed),
  })),
  { files: ['src/sources/iotdb/**'], rules: importRule('sources', [...FOUNDATION, 'language']) },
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
