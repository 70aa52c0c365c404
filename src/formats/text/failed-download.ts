import { inputError } from '../../base/errors.js';

const DOWNLOAD = 'Download it again, by the page\'s "Raw" or "Download" link.';

export const isWebPage = (text: string): boolean =>
  /^\s*(<[?!]-?[^>]{0,500}>\s*)?<(!doctype html|html|head)\b/i.test(text);

/** Throws if a text is what a download leaves when it does not fetch the file itself. */
export function refuseFailedDownload(text: string, file: string): void {
  if (text.startsWith('version https://git-lfs'))
    throw inputError(`${file} is a Git LFS pointer, not the file that it stands for.`, 'Fetch it with "git lfs pull".');
  const what = isWebPage(text)
    ? 'web page'
    : /^\s*40[134]:? [\w ]{1,20}\s*$/.test(text) && "web server's error message";
  if (what) throw inputError(`${file} is a ${what}, saved in place of the file.`, DOWNLOAD);
}
