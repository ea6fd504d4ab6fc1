import { configValue, type GitConfig } from '../../git/config.ts';

// A stack lives in git's config, under each branch, so it follows a branch that is renamed.

export const PARENT_KEY = 'lwt-parent';
/** The parent's commit that the branch was last based on. It tells the branch's own commits from inherited ones. */
export const BASE_KEY = 'lwt-base';

/** The base that the user chose for the branch's pull request, and the one that lwt last gave it. */
export const TARGET_KEY = 'lwt-target';
export const SHIPPED_ONTO_KEY = 'lwt-shipped-onto';

export function parentOf(config: GitConfig, branch: string | null | undefined): string | undefined {
  return branch ? configValue(config, `branch.${branch}.${PARENT_KEY}`) : undefined;
}

export function recordedBase(config: GitConfig, branch: string): string | undefined {
  return configValue(config, `branch.${branch}.${BASE_KEY}`);
}

export function chosenTarget(config: GitConfig, branch: string): string | undefined {
  return configValue(config, `branch.${branch}.${TARGET_KEY}`);
}

export function childrenOf(config: GitConfig, branch: string): string[] {
  const suffix = `.${PARENT_KEY}`;
  return [...config]
    .filter(([key, values]) => key.endsWith(suffix) && values.at(-1) === branch)
    .map(([key]) => key.slice('branch.'.length, -suffix.length));
}

/** Nearest first. It ends even if a hand-edited config has a circle. */
export function ancestorsOf(config: GitConfig, branch: string): string[] {
  const line = [branch];
  for (
    let parent = parentOf(config, branch);
    parent && !line.includes(parent);
    parent = parentOf(config, parent)
  )
    line.push(parent);
  return line.slice(1);
}

/** Parents before children. */
export function descendantsOf(config: GitConfig, branch: string): string[] {
  const members = new Set([branch]);
  for (const member of members) for (const child of childrenOf(config, member)) members.add(child);
  return [...members].slice(1);
}

/** Every branch of the stack that `branch` is in, parents before children. */
export function stackOf(config: GitConfig, branch: string): string[] {
  const root = ancestorsOf(config, branch).at(-1) ?? branch;
  return [root, ...descendantsOf(config, root)];
}

/** Puts each item under its parent, keeping the order otherwise, and gives the tree's lines to draw before it. */
export function inTreeOrder<
  Item extends { worktree: { branch: string | null; heldBranch: string | null }; parent?: string },
>(items: readonly Item[]): (Item & { treePrefix?: string })[] {
  if (!items.some(({ parent }) => parent)) return [...items];
  const byBranch = new Map(items.map((item) => [item.worktree.branch ?? item.worktree.heldBranch, item]));
  const ordered = new Map<Item, Item & { treePrefix?: string }>();
  const add = (item: Item, treePrefix: string, indent: string): void => {
    if (ordered.has(item)) return;
    ordered.set(item, { ...item, treePrefix });
    const children = items.filter(({ parent }) => parent !== undefined && byBranch.get(parent) === item);
    for (const child of children)
      add(
        child,
        `${indent}${child === children.at(-1) ? '└' : '├'} `,
        `${indent}${child === children.at(-1) ? ' ' : '│'} `,
      );
  };
  for (const item of items) if (item.parent === undefined || !byBranch.has(item.parent)) add(item, '', '');
  for (const item of items) add(item, '', '');
  return [...ordered.values()];
}
