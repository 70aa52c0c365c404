import { describe, expect, it } from 'vitest';
import { MAX_LINE_BYTES, newestLines } from '../../src/formats/lines/index.ts';

describe('lines of a stream', () => {
  async function linesOf(...chunks) {
    const lines = [];
    for await (const line of newestLines(
      chunks.map((chunk) => Buffer.from(chunk)),
      () => lines.push('(cut)'),
    ))
      lines.push(line);
    return lines;
  }

  it.each([
    [['a\nb\nc\n'], ['c']],
    [
      ['a', 'b\nc', 'd'],
      ['ab', 'cd'],
    ],
    [
      ['a\r\n', 'b\r', '\n', 'c\r', '\nd\r\n'],
      ['a', 'b', 'c', 'd'],
    ],
    [
      ['\r10%', '\r20%', '\r30%\n'],
      ['10%', '30%'],
    ],
    [
      ['a\n', '\n', 'b\r\n\r\n'],
      ['a', '', ''],
    ],
    [
      [[0xc3], [0xa9, 0x0a], [0x80, 0x0a]],
      ['é', '€'],
    ],
    [[Buffer.from('\ufeffé\r\n', 'utf16le')], ['é']],
  ])('reads %j as %j', async (chunks, lines) => expect(await linesOf(...chunks)).toEqual(lines));

  it('cuts an endless line once, between characters, and goes on after it', async () => {
    const endless = `a${'é'.repeat(3000)}`;
    expect(await linesOf(endless, endless, 'end\n', 'next\n')).toEqual([
      '(cut)',
      endless.slice(0, MAX_LINE_BYTES / 2),
      'next',
    ]);
  });
});
