import { LwtError } from '../base/errors.ts';
import { findProgram } from '../system/find-program.ts';
import { startDetached } from '../system/process.ts';

/** A check's address is chosen by whoever reported it, so only web pages are opened. */
export async function openInBrowser(url: string): Promise<void> {
  if (!/^https?:\/\/\S+$/.test(url)) throw new LwtError('refused', `${url} is not a web address`);
  const [configured, ...args] = process.env.BROWSER?.split(/\s+/) ?? [];
  const program = [configured, process.platform === 'darwin' ? 'open' : 'xdg-open', 'wslview'].find(
    (each) => each && findProgram(each),
  );
  if (!program)
    throw new LwtError('not_found', `There is no browser to open ${url} with`, {
      hint: 'Set BROWSER, or install xdg-open.',
    });
  await startDetached([program, ...(program === configured ? args : []), url]);
}
