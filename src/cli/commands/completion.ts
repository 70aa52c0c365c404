import { oneOf } from '../../base/wording.js';
import type { CommandSpec } from '../command.js';
import { COMPLETION_SCRIPTS, SHELLS } from '../completion-scripts.js';
import { print } from '../output/io.js';

export const command: CommandSpec = {
  name: 'completion',
  args: '<shell>',
  argChoices: SHELLS,
  summary: 'print a completion script for bash, zsh or fish',
  examples: [
    'source <(scd completion bash)',
    'scd completion zsh > "${fpath[1]}/_scd"',
    'scd completion fish > ~/.config/fish/completions/scd.fish',
  ],
  async run({ args: [shell = ''], commands }) {
    print(COMPLETION_SCRIPTS[oneOf('shell', shell, SHELLS)](await commands()));
    return undefined;
  },
};
