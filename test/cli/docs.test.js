import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allCommands } from '../../src/cli/commands/index.ts';
import { GLOBAL_OPTIONS, optionsOf } from '../../src/cli/options.ts';
import { file, ROOT, scd, scdOnPath, scratch, start } from '../support/helpers.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(`${ROOT}/docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocks = (...languages) =>
  PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, language, code]) =>
      languages.includes(language) ? [[page, code]] : [],
    ),
  );
const succeeds = async (run) => {
  const { status, stderr } = await run;
  expect(status, stderr).toBe(0);
};

describe("the manual's examples", () => {
  it.each(blocks('sh'))('run on the emulator: %s (%#)', async (_, code) => {
    cpSync(`${ROOT}/examples`, scratch('examples'), { recursive: true });
    await succeeds(start('bash', ['-eo', 'pipefail', '-c', code], { env: scdOnPath(), input: '' }).done);
  });

  it.each(blocks('js'))('run in Node: %s (%#)', async (_, code) => {
    mkdirSync(scratch('node_modules'));
    symlinkSync(ROOT, scratch('node_modules/scd'), 'junction');
    await succeeds(start(process.execPath, [file('example.mjs', code)]).done);
  });

  it('of files are read', async () => {
    const [art, array, config] = [/♥ heart:/, /PROGMEM/, /"profiles"/].map(
      (mark) => blocks('text', 'c', 'json').find(([, code]) => mark.test(code))[1],
    );
    file('config/scd/config.json', config);
    for (const content of [art, array])
      await succeeds(scd(['draw', file('example', content), '--dry-run', '--profile', 'desk']));
  });
});

describe('the manual', () => {
  it('links only to pages that exist', () => {
    const links = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => join(ROOT, dirname(page), target)),
    );
    expect(links.filter((path) => !existsSync(path))).toEqual([]);
  });

  it('links only to headings that exist', () => {
    const anchorOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-');
    const anchorsOf = (page) => [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
    const broken = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#([^)]+)\)/g)]
        .filter(([, target, anchor]) => !anchorsOf(target ? join(dirname(page), target) : page).includes(anchor))
        .map(([link]) => `${page}: ${link}`),
    );
    expect(broken).toEqual([]);
  });

  it('has every page in the table of the README', () => {
    const table = textOf('README.md').split('## Documentation')[1];
    expect(PAGES.filter((page) => page !== 'README.md' && !table.includes(`](${page})`))).toEqual([]);
  });

  it('names every command and option, and each has help with examples', async () => {
    const manual = PAGES.filter((page) => page !== 'CONTRIBUTING.md')
      .map(textOf)
      .join('\n');
    const specs = (await allCommands()).flatMap((spec) => [spec, ...(spec.subcommands ?? [])]);
    const flags = [...GLOBAL_OPTIONS, ...specs.flatMap(optionsOf)].map(({ flags }) => /--[\w-]+/.exec(flags)[0]);
    expect([...flags, ...specs.map(({ name }) => name)].filter((word) => !manual.includes(word))).toEqual([]);
    expect(specs.filter(({ examples }) => examples.length === 0)).toEqual([]);
    expect((await scd('font convert --help')).stdout).toContain('Examples:\n  scd font convert');
  });

  it.each(['CONTRIBUTING.md', 'docs/architecture.md'])('%s names only paths that exist', (page) => {
    const all = ['src', 'test', 'bin', 'scripts', 'bench', 'docs', 'firmware', 'examples', 'dist', '.ci', '.github']
      .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((path) => join(top, path)))
      .concat(readdirSync(ROOT))
      .map((path) => `/${path.replaceAll(sep, '/')}`);
    // A path has a slash or a file's extension. Its first folders may be left out, as in `lock/lock.ts`.
    const named = [...textOf(page).matchAll(/(?<=[`\s])[\w.][\w./-]*(?=`)/g)]
      .map(([word]) => word)
      .filter((word) => /\/|\.(ts|c?js|json|md|yml)$/.test(word));
    expect(named.length).toBeGreaterThan(5);
    expect(named.filter((word) => !all.some((path) => path.endsWith(`/${word.replace(/\/$/, '')}`)))).toEqual([]);
  });
});
