// An ESLint rule that forbids circular imports. The published rules for this ignore imports of types.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const names = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const paths = names.filter((name) => name.startsWith('.')).map((name) => resolve(dirname(file), name));
    importsByFile.set(file, paths.map((path) => path.replace(/\.js$/, '.ts')).filter(existsSync));
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports that leads from a file back to itself, if there is one, by breadth-first search. */
function circleThrough(start) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    for (const next of importsOf(file)) {
      if (next === start) return [...chain, start];
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return undefined;
}

export default {
  create: (context) => ({
    Program(node) {
      importsByFile.delete(context.filename);
      const circle = circleThrough(context.filename)?.map((file) => relative(context.cwd, file));
      if (circle) context.report({ node, message: `These import in a circle: ${circle.join(' → ')}.` });
    },
  }),
};
