// A fold is the drawn character that is shown for one that has no glyph. It must mean the same as the original.

// In these tables, each entry is a drawn character followed by the characters that it stands in for.
const PUNCTUATION = `
'‘’‚‛′ʼʻ  "“”„‟″  -‐‑‒–—―−─━ー⁃  <‹〈⟨  >›〉⟩  /⁄∕╱  \\╲  *∗⁎✱
~∼〜˜  =═  +┼╋╬➕  |¦  !❗‼  ?❓  ·・∙⋅  °˚゜  ¯‾￣`;

/** Mostly Greek and Cyrillic letters that look like Latin ones, or like each other. */
const LETTERS = `
AΑА  BΒВ  CС©  EΕЕ  HΗНĦ  IΙІ  JЈ  KΚК  MΜМ  NΝŊ  OΟО  PΡР  R®  SЅ  TΤТŦ  XΧХ╳  YΥ  ZΖ
aа  cс  eе  iі  jј  nŋ  oοо  pр  sѕ  tŧ  vν  xх  yу
ÐĐ  ßẞ  ËЁ  ÏЇ  ëё  ïї  ħћ  ŞȘ  şș  ŢȚ  ţț
µμ  ΓГ  Δ∆  ΠП∏  Σ∑  Ξ≡☰  κк  φфϕ  Ø∅⌀
イィ  エェ  オォ  カヵ  ケヶ  ツッ  ヤャ  ユュ  ヨョ  ワヮ`;

const SHAPES = `
←⇐⟵  →⇒⟶➔➜  ↑⇑  ↓⇓  ↵⏎↩  ↺⟲🔄  ↻⟳🔃  ▲🔺  ▼🔻  ▶►▸  ◀◄
▃▂  ▅▄  ▇▆  ▏▎  ▋▌  ▉▊  █⬛  ■▪◼◾⏹  □☐▫◻◽⬜  ●⬤⚫⏺  ○◦◯⚪  ◆♦
│┃║  ┌┏╔  ┐┓╗  └┗╚  ┘┛╝  ├┣╠  ┤┫╣  ┬┳╦  ┴┻╩`;

const SIGNS = `
✓✔✅☑  ✗✘✕✖❌  ♥❤  ♡💚  ★⭐🌟  ☺☻🙂😀😃😄😊  ☹🙁😞😢  ♪♩♫♬🎵🎶  ⌂🏠  ⏰⏱⏲  ✉📧📩  ⚑🚩
☂☔  ☀☼🌞  ⛅🌤🌥  🌧🌦  ⛈🌩  ❄❅❆🌨  🌙☾🌜  💨🌬  💧💦`;

const SAME_MEANING = PUNCTUATION + LETTERS + SHAPES + SIGNS;

/** Signs whose colour has no drawing. Green, yellow and red have: they are hollow, half filled and filled. */
const SAME_BUT_FOR_COLOUR = '◉🟠🔵🟣🟤  ■🟧🟦🟪🟫  ♥🧡💙💜🤎🖤🤍🩷🩵🩶💖💗  ◆🔶🔷🔸🔹  !❕  ?❔';

/** The drawn character of the table's entry that lists `char`. */
function standIn(table: string, char: string): string | undefined {
  if (!table.includes(char)) return undefined;
  const [drawn] = table.split(/\s+/).find((entry) => Array.from(entry).includes(char, 1)) ?? [];
  return drawn;
}

/** A letter is still read without its accent. A digit or a sign is not, nor is anything struck out: ≮ is not <. */
function canDrop(mark: string, base: string): boolean {
  // A variation selector, a keycap, a joiner or a skin tone changes only the style of a character.
  if (/[\p{Variation_Selector}\u20e3\p{Cf}\p{Emoji_Modifier}]/u.test(mark)) return true;
  const strikesOut = /[\u0334-\u0338\u20d2\u20d3\u20e0\u20e5\u20e6\u20eb]/.test(mark);
  return /\p{L}/u.test(base) && /\p{M}/u.test(mark) && !strikesOut;
}

const HIRAGANA_TO_KATAKANA = 0x60;
const asKatakana = (char: string): string =>
  char.replace(/[ぁ-ゖ]/, (kana) => String.fromCharCode(kana.charCodeAt(0) + HIRAGANA_TO_KATAKANA));

export interface Fold {
  readonly char: string;
  readonly losesColour?: boolean | undefined;
}

/** The characters to try for one that may have no glyph: itself, and then its folds, nearest first. */
export function* foldsOf(char: string): Generator<Fold> {
  yield { char };
  // Unicode's compatibility form makes superscripts and subscripts plain, which would turn 10⁶ into 106.
  const raisedOrLowered = /^(?!ｰ)[\p{Lm}\u2070-\u209f]/u.test(char);
  const parts = Array.from(char.normalize(raisedOrLowered ? 'NFD' : 'NFKD')).slice(0, 8);
  const forms = [char, parts.join('').normalize('NFC')];
  // Marks go one at a time from the end, so ǖ tries ü before u.
  while (parts.length > 1 && canDrop(parts.pop() ?? '', parts[0] ?? '')) forms.push(parts.join('').normalize('NFC'));
  // Several letters, as from a ligature, could spell the name of a glyph.
  for (const form of forms.filter((each) => !/^[a-z]{2}/.test(each)).map(asKatakana)) {
    yield { char: form };
    const [same, colourless] = [standIn(SAME_MEANING, form), standIn(SAME_BUT_FOR_COLOUR, form)];
    if (same !== undefined) yield { char: same };
    if (colourless !== undefined) yield { char: colourless, losesColour: true };
  }
}
