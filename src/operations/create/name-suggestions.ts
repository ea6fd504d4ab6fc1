import type { Ticket } from '../../forge/tracker.ts';
import type { Branches } from '../../git/branches.ts';
import { isBranchName } from '../../git/branches.ts';
import { uncommittedPatch } from '../../git/diff.ts';
import { isValidBranchName } from '../../git/refs.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { askScript, firstLine } from '../commands/ask-script.ts';
import { namingVariables, sourceVariables } from '../commands/variables.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { slug } from './naming.ts';

const LONGEST_GENERATED = 60;
const ADJECTIVES =
  'amber brisk calm deft eager fair glad hardy jolly keen lucid merry nimble quiet rapid sunny tidy vivid warm witty'.split(
    ' ',
  );
const NOUNS =
  'aspen brook cedar dune ember fjord grove heron inlet lark maple otter pebble quail reef spruce tern vale willow wren'.split(
    ' ',
  );

/** `BRANCH-adjective-noun`, unused so far. */
export function inventName(base: string, branches: Branches): string {
  const any = (words: string[]): string | undefined => words[Math.floor(Math.random() * words.length)];
  const name = `${slug(base) || 'worktree'}-${any(ADJECTIVES)}-${any(NOUNS)}`;
  return isBranchName(branches, name) ? inventName(name, branches) : name;
}

export async function suggestNameForChanges(workspace: Workspace, source: Worktree, ui: Ui): Promise<string> {
  const { branch_name_script: script, max_untracked_diffs } = workspace.config.settings;
  const patch = script ? await uncommittedPatch(source, max_untracked_diffs) : '';
  const answer = await askScript(
    script,
    patch,
    {
      cwd: source.path,
      env: { ...namingVariables(workspace, source), ...sourceVariables({ type: 'diff' }) },
    },
    ui,
  );
  return generatedName(firstLine(answer)) || `${source.branch ?? source.name}-changes`;
}

export function generatedName(text: string): string {
  return slug([...slug(text)].slice(0, LONGEST_GENERATED).join(''));
}

/** The template's own slashes and dots stay where git accepts them. `{generated}` falls back on the title. */
export function nameFromTemplate(
  template: string,
  { number, key, title, author }: Ticket,
  generated = '',
): string {
  const fields: Record<string, string> = {
    number: key ?? String(number),
    title: generatedName(title.toLowerCase()),
    generated: generatedName((generated || title).toLowerCase()),
    pr_author: slug(author?.toLowerCase() ?? ''),
  };
  const name = template
    .replace(/\{(number|title|generated|pr_author)\}/g, (_match, field: string) => fields[field] ?? '')
    .replace(/[-/]+$/, '');
  return [name, slug(name)].find(isValidBranchName) ?? String(number);
}
