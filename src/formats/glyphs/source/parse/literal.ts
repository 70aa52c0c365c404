/** Where a literal stands in the file, and what the code calls it. */
interface Placed {
  /** Counted from 1. */
  readonly line: number;
  readonly lastLine: number;
  /** Its key, if it is a value in a map. */
  readonly key?: string | undefined;
  /** The variable or field that holds it. */
  readonly name?: string | undefined;
  /** The function that it is passed to. */
  readonly callee?: string | undefined;
}

export interface NumberLiteral extends Placed {
  readonly kind: 'number';
  readonly value: number;
  readonly radix: number;
  /** The file writes the name of a constant here, not the number. */
  readonly named?: boolean;
}

export interface TextLiteral extends Placed {
  readonly kind: 'text';
  readonly text: string;
}

/** Whatever stands in brackets of any kind: a list, a map, arguments or a block. */
export interface ListLiteral extends Placed {
  readonly kind: 'list';
  readonly items: readonly Literal[];
  readonly bracket: string;
  /** It holds statements, as a function body does, rather than data. */
  readonly isBlock?: boolean;
  /** The file ends inside it. */
  readonly unclosed?: boolean;
}

/** An identifier or punctuation. In a list, it is an item whose value only running the program would give. */
interface Code extends Placed {
  readonly kind: 'code';
  readonly text: string;
}

export type Values = readonly NumberLiteral[];
export type Literal = NumberLiteral | TextLiteral | ListLiteral | Code;

/** The literals and comments of a file, whatever its language. */
export interface Source {
  readonly text: string;
  readonly root: ListLiteral;
  /** The comments, by line. */
  readonly comments: ReadonlyMap<number, string>;
  /** The lines that hold more than a comment. */
  readonly codeLines: ReadonlySet<number>;
  /** The names that stand for one number each. */
  readonly constants: ReadonlyMap<string, NumberLiteral>;
}

export const isNumber = (literal?: Literal): literal is NumberLiteral => literal?.kind === 'number';
export const isText = (literal?: Literal): literal is TextLiteral => literal?.kind === 'text';
export const isList = (literal?: Literal): literal is ListLiteral => literal?.kind === 'list';
export const isDecimal = (values: Values): boolean => values.every(({ radix }) => radix === 10);
export const codeOf = (literal?: Literal): string => (literal?.kind === 'code' ? literal.text : '');

/** What the code calls a literal: its key in a map, or else its variable or field. */
export const labelOf = ({ key, name }: Pick<Literal, 'key' | 'name'>): string | undefined => key ?? name;

/** The items of a list, with the lists in it opened down to `depth` levels. */
export const flatItems = (list: ListLiteral, depth: number): Literal[] =>
  list.items.flatMap((item) => (isList(item) && depth > 0 ? flatItems(item, depth - 1) : item));

/** A list and all the lists in it, outermost first. */
export const listsIn = (list: ListLiteral): ListLiteral[] => [list, ...list.items.filter(isList).flatMap(listsIn)];

/** A number that states its own base: 0x1F, 1Fh, $1F, 0b11111, %11111, or Arduino's B11111. */
export function numberWithBase(token: string): { value: number; radix: number } | undefined {
  const [, prefixed, suffixed, binary] =
    /^(?:0x|\$)([\da-f_']+)(?:[ui]\d*|u?l*)$|^([\da-f]{1,3})h$|^(?:0b|%|b(?=[01]{3}))([01_']+)(?:[ui]\d*|u?l*)$/i.exec(
      token,
    ) ?? [];
  const radix = binary === undefined ? 16 : 2;
  const value = parseInt((binary ?? prefixed ?? suffixed ?? '').replace(/[_']/g, ''), radix);
  return Number.isNaN(value) ? undefined : { value, radix };
}
