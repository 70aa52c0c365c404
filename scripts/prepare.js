// npm runs this after an install from a checkout or a git URL. With -g it has not installed the build's tools.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!['rolldown', 'typescript'].every((tool) => existsSync(`node_modules/${tool}`))) {
  // The outer install's settings, such as "global", must not reach this one.
  const inherited = /^npm_config_(global|location|prefix|omit|install_links|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync('npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund', {
    env,
    stdio: ['ignore', 2, 2],
  });
}
await import('./build.js');
