import { createInterface, type Interface } from 'node:readline';
import type { Answer, StepInfo } from '../../bringup/selftest/selftest.js';
import { SYMPTOMS, type Symptom } from '../../bringup/selftest/symptoms.js';
import { STDERR, write } from '../output/io.js';

const LETTERS: Readonly<Record<string, Answer | 'no'>> = {
  '': 'yes',
  y: 'yes',
  yes: 'yes',
  n: 'no',
  no: 'no',
  r: 'repeat',
  q: 'quit',
};

/** The self-test's questions, on the terminal. */
export class Questions {
  // The terminal keeps its own line editing, so Ctrl-C stays a signal.
  private readonly reader: Interface = createInterface({ input: process.stdin, terminal: false });
  private readonly lines = this.reader[Symbol.asyncIterator]();

  /** Gives undefined at the end of input, or when the signal aborts. */
  async ask(prompt: string, signal?: AbortSignal): Promise<string | undefined> {
    const close = (): void => {
      this.reader.close();
    };
    write(STDERR, prompt);
    signal?.addEventListener('abort', close);
    const line = await this.lines.next();
    signal?.removeEventListener('abort', close);
    if (line.done) write(STDERR, '\n');
    return line.done ? undefined : line.value.trim().toLowerCase();
  }

  async about(step: StepInfo, signal: AbortSignal): Promise<Answer> {
    const typed = await this.ask('Did the board show that? [Y]es, [n]o, [r]epeat, [q]uit: ', signal);
    const answer = typed === undefined ? 'quit' : Object.hasOwn(LETTERS, typed) ? LETTERS[typed] : undefined;
    if (answer === undefined) return this.about(step, signal);
    return answer === 'no' ? this.symptom(signal) : answer;
  }

  private async symptom(signal: AbortSignal): Promise<Answer> {
    const symptoms = Object.keys(SYMPTOMS) as Symptom[];
    const menu = symptoms.map((symptom, index) => `  ${index + 1}  ${SYMPTOMS[symptom]}\n`).join('');
    const typed = await this.ask(`${menu}What did it show? [1-${symptoms.length}]: `, signal);
    if (typed === undefined || typed === 'q') return 'quit';
    return symptoms[Number(typed) - 1] ?? this.symptom(signal);
  }
}
