import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// What each layer may import. docs/architecture.md draws this.
const LAYERS = {
  base: [],
  chip: ['base'],
  graphics: ['base', 'chip'],
  font: ['base', 'chip'],
  formats: ['base', 'chip', 'graphics', 'font'],
  transports: ['base', 'chip'],
  display: ['base', 'chip', 'graphics', 'font', 'formats', 'transports'],
  settings: ['base', 'chip', 'graphics', 'font', 'formats', 'transports', 'display'],
  bringup: ['base', 'chip', 'graphics', 'font', 'formats', 'transports', 'display', 'settings'],
  cli: ['base', 'chip', 'graphics', 'font', 'formats', 'transports', 'display', 'settings', 'bringup'],
};
const WITHOUT_IO = ['chip', 'graphics', 'font'];

// A selector, unlike no-restricted-imports, also sees `import()`.
const importsOf = (pattern) =>
  `:matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration) > Literal[value=/${pattern.replaceAll('/', '\\x2f')}/]`;

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const forbidden = [...Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other)), 'index'];
  const rules = [
    {
      selector: importsOf(`^(\\.\\./)+(${forbidden.join('|')})(/|\\.js$)`),
      message: `${layer} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
  ];
  if (WITHOUT_IO.includes(layer))
    rules.push({ selector: importsOf('^node:|base/(files|package)'), message: `${layer} does no I/O.` });
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-syntax': ['error', ...rules] } };
});

export default tseslint.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: 'error' } },
  { files: ['bin/*.js', '**/*.cjs'], languageOptions: { sourceType: 'commonjs' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  layerRules,
);
