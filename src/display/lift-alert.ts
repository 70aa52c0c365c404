// The program that alert-watchdog.ts starts. Its standard input ends when the alert's program does.

import { once } from 'node:events';
import { openDisplay } from './open.js';
import type { DisplayOptions } from './options.js';

await once(process.stdin.resume(), 'end');
const options = JSON.parse(process.argv[2] ?? '') as DisplayOptions;
const display = await openDisplay({ ...options, name: 'scd, lifting an alert', lazy: true, brief: true });
await display.session.repaint().finally(() => display.close());
