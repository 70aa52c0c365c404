// The least that a command line on commander and chalk can do, to tell a slow machine from a slow scd.
import chalk from 'chalk';
import { Command } from 'commander';

const program = new Command();
program.command('write <text>').action((text) => console.log(chalk.red(text)));
program.parse();
