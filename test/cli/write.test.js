import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import {
  BIN,
  dots,
  file,
  pictureOf,
  SAVED_AS,
  needs,
  scd,
  scdJson,
  scratch,
  shown,
  start,
} from '../support/helpers.js';
import { png } from '../support/samples.js';

describe('scd write', () => {
  it('draws plain dots in a pipe, and nothing else', async () => {
    const picture = dots`
      #...# ##### #.... #.... .###. ..... ..... ..... ..... .....
      #...# #.... #.... #.... #...# ..... ..... ..... ..... .....
      ##### ####. #.... #.... #...# ..... ..... ..... ..... .....
      #...# #.... #.... #.... #...# ..... ..... ..... ..... .....
      #...# ##### ##### ##### .###. ..... ..... ..... ..... .....`;
    expect(await scd('write HELLO')).toMatchObject({ status: 0, stdout: `${picture.join('\n')}\n`, stderr: '' });
  });

  const ARROWS = 'A0 04 2E 55 64 84 A1 04 2A 5F 71 91 A2 1E 29 4E 69 9E A3 04 24 55 6E 84';
  it.each([
    [
      'scd5510',
      'DISPLAYS',
      'B0 1E 31 51 71 9E B1 0E 24 44 64 8E B2 0F 30 4E 61 9E B3 1E 31 5E 70 90 B4 10 30 50 70 9F B5 04 2A 5F 71 91 B6 11 2A 44 64 84 B7 0F 30 4E 61 9E B8 00 20 40 60 80 B9 00 20 40 60 80',
    ],
    ['scdq', '↑AB↓', ARROWS],
    ['scdv', '↑AB↓', ARROWS],
  ])("sends the data sheet's worked example for the %s", async (part, text, words) => {
    expect((await scd(`--part ${part} write ${text} --format hex`)).stdout).toBe(`F1 ${words} F0\n`);
  });

  it.each([
    [['-5C'], '-5C'],
    [['-12.5', '--align', 'right'], '     -12.5'],
    [['-->', 'x', '--align', 'centre'], '  --> x'],
    [['--', '--help'], '--help'],
    [['--overflow=clip', '--', '{heart}', '--no-markup'], '{heart} --'],
    [[''], ''],
    [['{a}\\n%s'], '{a}\\n%s'],
    [['--markup', '{heart}'], '♥'],
    [['0123456789AB', '--overflow', 'clip'], '0123456789'],
  ])('%j shows %j', async (args, text) => {
    const { stdout } = await scd(['--format', 'json', 'write', ...args]);
    expect(JSON.parse(stdout).displays[0].picture).toEqual(pictureOf(text));
  });

  it.each(Object.entries(SAVED_AS))('reads piped text with %s', async (_, save) => {
    expect((await shown('write --align right', { input: save('\x1b[32m5€\x1b[0m\n') })).picture).toEqual(
      pictureOf('        5€'),
    );
  });

  it('shows all of a long text, top to bottom on an SCDV, and rests on its beginning', async () => {
    const { stdout } = await scd('write HELLO --part scdv --speed 4');
    const upright = (text) => [...text].map((char) => pictureOf(char, 1).join('\n')).join('\n\n');
    expect(stdout).toContain(upright('ELLO'));
    expect(stdout.endsWith(`${upright('HELL')}\n`)).toBe(true);
  });

  it('names a character with no glyph once', async () => {
    expect((await scd('write 漢漢')).stderr).toBe('scd: "漢" (U+6F22) has no glyph; a box shows instead.\n');
  });

  it('lays font files over one another', async () => {
    const glyph = (label, row) => `${label}:\n${`${row}\n`.repeat(5)}`;
    const fonts = `--font ${file('a', glyph('A', '#....') + glyph('B', '#....'))} --font ${file('b', glyph('B bar', '....#'))}`;
    expect((await shown(`write AB{bar} --markup --part scdq ${fonts}`)).picture[0]).toBe('#.... ....# ....# .....');
  });

  it('spreads over a cascade, in either order', async () => {
    const pictures = async (flags) =>
      (await scdJson(`write ABCDEFG --part scdq --displays 2 ${flags}`)).displays.map(({ picture }) => picture);
    expect(await pictures('')).toEqual([pictureOf('ABCD', 4), pictureOf('EFG', 4)]);
    expect(await pictures('--reverse')).toEqual([pictureOf('EFG', 4), pictureOf('ABCD', 4)]);
  });

  it('loads no package at all, and a picture loads only its codec', async () => {
    const spy = file('spy.cjs', "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')))");
    const packages = async (...args) =>
      new Set(
        (await start(process.execPath, ['-r', spy, BIN, ...args], { input: '' }).done).stderr.match(
          /(?<=node_modules[/\\])[^/\\]+/g,
        ),
      );
    const commands = ['write HI', 'status', 'wiring', 'font show', 'decode C0'];
    // Other systems need serialport to list their ports.
    if (process.platform === 'linux') commands.push('ports');
    for (const command of commands) expect(await packages(...command.split(' '))).toEqual(new Set());
    expect(await packages('draw', file('dot', png(['#.'])))).toEqual(new Set(['pngjs']));
  });
});

describe("the part's own functions", () => {
  it.each([
    ['brightness 50', 'F1'],
    ['brightness 53%', 'F1'],
    ['brightness 6.6', 'F6'],
    ['brightness 0', 'FF'],
    ['sleep', 'FF'],
    ['lamp-test', 'F8'],
    ['clear', 'C0 F0'],
    ['reset', 'C0 F0'],
    ['reset --rst 5', ''],
  ])('%s sends %j', async (command, words) => expect((await shown(command)).words).toBe(words));

  it('move the brightness one level from the one that was asked for, not from a dimmed one', async () => {
    await scd('bar 100');
    expect((await shown('brightness down')).brightness).toBe(53);
    expect((await shown('brightness down')).brightness).toBe(40);
    expect((await shown('brightness UP')).brightness).toBe(53);
  });

  it('take a brightness of +10 for 10 %, and name up and down', async () => {
    const { stdout, stderr } = await scd('brightness +10 --format hex');
    expect(stdout).toBe('F5\n');
    expect(stderr).toMatch(/means 10 %.*brightness up.*brightness down/);
  });

  it('reach the same state by RST as by words', async () => {
    for (const reset of ['reset', 'reset --rst 5']) {
      await scd('write HI --brightness 20 --rst 5');
      expect(await shown(reset)).toMatchObject({ picture: pictureOf(''), brightness: 100, mode: 'on' });
    }
  });

  it('show random dots until something is written', async () => {
    expect((await shown('brightness 20')).lit).toBeGreaterThan(80);
    expect((await shown('status')).picture[0]).toMatch(/^\?{5}/);
  });

  it('include a bar, which obeys the LED limit', async () =>
    expect(await shown('bar 80%')).toMatchObject({ lit: 200, brightness: 53 }));
});

describe('scd raw', () => {
  it('reads the hex format back, a line a display', async () => {
    const { stdout } = await scd('write XY --displays 3 --display 1 --dry-run --format hex');
    const { displays } = await scdJson('raw --displays 3', { input: stdout });
    expect(displays.map(({ words }) => words.length > 0)).toEqual([false, true, false]);
    expect(displays[1].picture).toEqual(pictureOf('XY'));
  });

  it.each(Object.entries(SAVED_AS))('reads a file with %s', async (_, save) => {
    expect((await shown(`raw --file ${file('words', save('C0 // 5 €\nF1\n'))}`)).words).toBe('C0 F1');
  });

  it('sends what it would refuse with --force, and the emulator names the fault', async () => {
    expect(await scd('raw F7 --force --format hex')).toMatchObject({
      status: 0,
      stdout: 'F7\n',
      stderr: expect.stringContaining('F7 is not an instruction'),
    });
  });
});

describe('bad input', () => {
  it.each([
    ['raw C0 A0 1F', /Word 2: A0 .*B0 to B9.*\nSend B0 instead/],
    ['raw C0 F7', /6\.6 %, is F6/],
    ['raw 1F', /before any character address/],
    ['raw --part scdv A0 1F 3F 5F 7F 9F A1 1F 3F 5F 7F 9F A2 1F 3F 5F', /Word 16: Too many LEDs: 65/],
    ['raw C0 ZZ', /"ZZ" is not a word/],
    ['raw', /no words/],
    ['write HI --part scd5501', /Did you mean scd5510/],
    ['write 0123456789A --overflow error', /11 characters.* 10/],
    ['write 漢 --strict', /U\+6F22/],
    ['write HI --at 10', /0 to 9/],
    ['write HI --rotate 45', /--rotate/],
    ['write HI --clock-rate 6MHz', /5 MHz/],
    ['write HI --part scdq --rst 5', /no RST pin/],
    ['write HI --transport spi', /No part is named/],
    ['write HI --font missing.bdf', /Cannot read missing.bdf/],
    ['write HI --snapshot no/such/folder.png', /Cannot write/],
    ['write HI --trace notes.txt', /\.vcd/],
    ['write HI --algin left', /Did you mean --align/],
    ['write HI --rotat 90', /Did you mean --rotate/],
    ['sleep now', /Too many arguments/],
    ['brightness 20 40', /Too many arguments/],
    ['constructor', /Unknown command/],
    ['wirte HI', /Did you mean write/],
    ['brightness 101', /0 to 100/],
    ['brightness -5', /0 to 100, or up or down/],
    ['brightness', /percent/],
    ['lamp-test maybe', /on or off/],
    ['scroll HI --direction up', /cannot scroll up/],
    ['scroll HI --by constructor', /--by/],
    ['scroll HI --by char --proportional', /a character at a time/],
    ['pin data high --transport spi --part scdv', /cannot move DATA alone.*\n.*gpio and serial/],
  ])('%s exits 2 with cause and fix, and sends nothing', async (args, message) => {
    const { status, stdout, stderr } = await scd(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^scd: .+\n.+\n$/);
    expect(stderr).toMatch(message);
    expect(existsSync(scratch('state')) ? readdirSync(scratch('state')) : []).toEqual([]);
  });

  it("cannot steer the terminal through an error's text", async () =>
    expect((await scd(['draw', '\x1b[2J'])).stderr).not.toContain('\x1b'));

  it('shows the stack with --debug', async () => expect((await scd('raw ZZ --debug')).stderr).toContain('    at '));
});

describe('hardware that is not there', () => {
  it('is an error, never the emulator', async () => {
    needs('linux');
    expect(await scd('write HI --part scdv --spi /dev/spidev9999.0')).toMatchObject({
      status: 3,
      stdout: '',
      stderr: expect.stringContaining('SPI is switched off'),
    });
  });

  it('can still be tried with --dry-run', async () => {
    expect((await shown('write HI --part scdv --spi /dev/spidev9999.0 --dry-run')).picture).toEqual(pictureOf('HI', 4));
  });

  it.each([
    ["Object.defineProperty(process, 'platform', { value: 'darwin' })", /needs Linux.*\n.*bridge/],
    ["Object.defineProperty(process.versions, 'node', { value: '18.19.0' })", /18\.19\.0 is too old.*\n.*nvm install/],
  ])('is explained after %s', async (pretence, message) => {
    const args = [
      '-r',
      file('pretend.cjs', pretence),
      BIN,
      ...'write HI --part scdv --spi /dev/spidev9999.0'.split(' '),
    ];
    expect(await start(process.execPath, args).done).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('files that scd writes', () => {
  it('include snapshots and converted fonts', async () => {
    await scd('write HI --snapshot a.svg');
    await scd('font convert built-in font.bdf');
    expect(readFileSync(scratch('a.svg'), 'utf8')).toMatch(/^<svg/);
    // The converted font also has the letters that scd reaches by folding.
    const { glyphs } = await scdJson('font show');
    expect((await scdJson('font show font.bdf')).glyphs).toEqual(expect.arrayContaining(glyphs));
  });

  it('stay whole when the input is bad', async () => {
    file('out.h', 'mine');
    expect((await scd(`font convert ${file('in', '#?#')} out.h`)).status).toBe(2);
    expect(readFileSync(scratch('out.h'), 'utf8')).toBe('mine');
  });
});
