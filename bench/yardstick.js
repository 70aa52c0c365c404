// The smallest command line that uses commander and chalk. scd's start-up time is measured against it.
import chalk from 'chalk';
import { Command } from 'commander';

const program = new Command();
program.command('write <text>').action((text) => console.log(chalk.red(text)));
program.parse();
