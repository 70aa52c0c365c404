export { splitComments, type SourceLine } from './comments.js';
export { decodeAs, decodeBytes, decodeText, withoutUtf16 } from './encoding.js';
export { isWebPage, refuseFailedDownload } from './failed-download.js';
export { chunksOf, nameOf, readInput, STANDARD_INPUT } from './input.js';
