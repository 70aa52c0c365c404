// Builds scd. npm runs this for "npm ci", "npm pack" and an install from a git URL.
// For "npm pack" in a new clone, and for a global install, npm has not installed the build's tools, so this does.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!['rolldown', 'typescript'].every((tool) => existsSync(`node_modules/${tool}`))) {
  // The outer install's settings, such as "global", must not apply to this one.
  const inherited = /^npm_config_(global|location|prefix|omit|install_links|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  execSync('npm install --include=dev --ignore-scripts --no-save --no-audit --no-fund', {
    env,
    stdio: ['ignore', 2, 2],
  });
}
await import('./build.js');
