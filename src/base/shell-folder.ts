import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { currentFolder, isInside, nearestExistingFolder } from './paths.ts';

let destination: string | undefined;

/** Call before `from` moves; the result follows it afterwards, if lwt and so the user's shell stand in it. */
export function prepareToFollow(from: string): (to: string, keepsPlace: boolean) => void {
  const here = currentFolder();
  return (to, keepsPlace) => {
    if (!isInside(from, here)) return;
    const same = join(to, relative(from, here));
    destination = keepsPlace && existsSync(same) ? same : nearestExistingFolder(to);
    process.chdir(destination);
  };
}

/** Where the shell should go, if the folder that it stands in has moved or gone. */
export function displacedTo(): string | undefined {
  return destination;
}
