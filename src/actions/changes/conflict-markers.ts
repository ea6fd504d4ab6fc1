import { firstFew } from '../../base/first-few.ts';
import { confirm } from '../machinery/confirm.ts';

/** Asks before text that looks like an unsettled conflict is staged or committed. */
export async function mayKeepMarkers(files: readonly string[], verb: string): Promise<boolean> {
  const lines = [
    `${firstFew(files, 8)} still ${files.length > 1 ? 'have' : 'has'} <<<<<<< or >>>>>>> lines.`,
  ];
  return files.length === 0 || confirm(`${verb} conflict markers?`, lines, `${verb} it as it is`, true);
}
