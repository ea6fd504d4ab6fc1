import { dirname } from 'node:path';

/** The paths that one side changed. `removed` are those that it deleted or renamed away. */
export interface Footprint {
  paths: ReadonlySet<string>;
  /** Every folder above a changed path. */
  folders: ReadonlySet<string>;
  /** Folders that lost a file, and so may have been renamed. */
  vacated: ReadonlySet<string>;
}

export function footprint(paths: readonly string[], removed: readonly string[]): Footprint {
  return {
    paths: new Set(paths),
    folders: new Set(paths.flatMap(foldersAbove)),
    vacated: new Set(removed.flatMap(foldersAbove)),
  };
}

/** False only when a merge of the two cannot conflict, so that it need not be tried. */
export function mayCollide(a: Footprint, b: Footprint): boolean {
  const oneWay = (one: Footprint, other: Footprint): boolean =>
    intersects(one.paths, other.folders) || intersects(one.vacated, other.folders);
  return intersects(a.paths, b.paths) || oneWay(a, b) || oneWay(b, a);
}

function intersects(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [small, large] = a.size < b.size ? [a, b] : [b, a];
  for (const item of small) if (large.has(item)) return true;
  return false;
}

function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === '.' ? [] : [parent, ...foldersAbove(parent)];
}
