export interface SourceLine {
  /** From 1. */
  readonly number: number;
  readonly code: string;
  readonly comment: string;
}

/** Splits each line from its comments: C's two kinds, and `#` or `;` to the end of the line. */
export function splitComments(text: string): SourceLine[] {
  let inBlock = false;
  return text.split('\n').map((line, index) => {
    let code = '';
    let comment = '';
    const opener = /\/\/|\/\*|#|;/g;
    for (let from = 0; from < line.length;) {
      if (inBlock) {
        const end = line.indexOf('*/', from);
        comment += line.slice(from, end < 0 ? undefined : end);
        inBlock = end < 0;
        from = inBlock ? line.length : end + 2;
        continue;
      }
      opener.lastIndex = from;
      const found = opener.exec(line);
      code += `${line.slice(from, found?.index)} `;
      if (!found) break;
      from = opener.lastIndex;
      // After a closing brace, a semicolon ends a C statement.
      if (found[0] === ';' && /\}\s*$/.test(line.slice(Math.max(0, found.index - 8), found.index))) continue;
      inBlock = found[0] === '/*';
      if (inBlock) continue;
      comment += line.slice(from);
      break;
    }
    return { number: index + 1, code: code.trim(), comment: comment.trim() };
  });
}
