import { matcherFor } from '../lists.ts';
import type { ListRow } from '../state.ts';

export interface TreeRow<File> extends ListRow {
  path: string;
  /** Folders with one child are joined, so this can be `src/git`. */
  name: string;
  depth: number;
  isFolder: boolean;
  isCollapsed: boolean;
  /** The file itself, or everything below the folder. */
  files: File[];
}

interface Folder<File> {
  folders: Map<string, Folder<File>>;
  ownFiles: File[];
  allFiles: File[];
}

/** Sorts the files once, and gives their tree's visible rows for any filter and folds. */
export function filteredTree<File extends { path: string }>(
  files: readonly File[],
): (filter: string, collapsed: ReadonlySet<string>) => TreeRow<File>[] {
  const sorted = files.toSorted((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  return (filter, collapsed) => {
    const matches = matcherFor(filter);
    return fileTreeRows(filter ? sorted.filter(({ path }) => matches(path)) : sorted, collapsed);
  };
}

/** In each folder its folders come first, then its files. */
function fileTreeRows<File extends { path: string }>(
  files: readonly File[],
  collapsed: ReadonlySet<string>,
): TreeRow<File>[] {
  const rows: TreeRow<File>[] = [];
  const addRows = (parent: Folder<File>, prefix: string, depth: number): void => {
    for (const [firstName, first] of parent.folders) {
      const [name, folder] = joinOnlyChildren(firstName, first);
      const path = prefix + name;
      const isCollapsed = collapsed.has(path);
      rows.push({
        key: `${path}//`,
        text: name,
        path,
        name,
        depth,
        isFolder: true,
        isCollapsed,
        files: folder.allFiles,
      });
      if (!isCollapsed) addRows(folder, `${path}/`, depth + 1);
    }
    for (const file of parent.ownFiles) {
      const { path } = file;
      const name = path.slice(prefix.length);
      // A file can be listed twice: deleted in the index, and untracked.
      const key = rows.at(-1)?.key === path ? `${path}\0` : path;
      rows.push({ key, text: name, path, name, depth, isFolder: false, isCollapsed: false, files: [file] });
    }
  };
  addRows(growTree(files), '', 0);
  return rows;
}

function growTree<File extends { path: string }>(files: readonly File[]): Folder<File> {
  const root = emptyFolder<File>();
  for (const file of files) {
    let folder = root;
    // The path of a repository inside this one ends in a slash, and is a leaf all the same.
    for (const name of file.path.slice(0, -1).split('/').slice(0, -1)) {
      const child = folder.folders.get(name) ?? emptyFolder<File>();
      folder.folders.set(name, child);
      child.allFiles.push(file);
      folder = child;
    }
    folder.ownFiles.push(file);
  }
  return root;
}

function joinOnlyChildren<File>(name: string, folder: Folder<File>): [string, Folder<File>] {
  const [only] = folder.folders;
  const canJoin = only && folder.folders.size === 1 && folder.ownFiles.length === 0;
  return canJoin ? joinOnlyChildren(`${name}/${only[0]}`, only[1]) : [name, folder];
}

function emptyFolder<File>(): Folder<File> {
  return { folders: new Map(), ownFiles: [], allFiles: [] };
}
