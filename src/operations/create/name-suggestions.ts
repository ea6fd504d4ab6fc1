import { uncommittedPatch } from '../../git/diff.ts';
import { isValidBranchName } from '../../git/refs.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { askScript, firstLine } from '../commands/hooks.ts';
import { namingVariables } from '../commands/variables.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { slug } from './naming.ts';

const LONGEST_GENERATED = 60;

export async function suggestNameForChanges(workspace: Workspace, source: Worktree, ui: Ui): Promise<string> {
  const { branch_name_script: script, max_untracked_diffs } = workspace.config.settings;
  const patch = script ? await uncommittedPatch(source, max_untracked_diffs) : '';
  const answer = await askScript(
    script,
    patch,
    { cwd: source.path, env: namingVariables(workspace, source) },
    ui,
  );
  return generatedName(firstLine(answer)) || `${source.branch ?? source.name}-changes`;
}

export function generatedName(text: string): string {
  return slug([...slug(text)].slice(0, LONGEST_GENERATED).join(''));
}

/** Fills in `{number}` and `{title}`. The template's own slashes and dots stay where git accepts them. */
export function nameFromTemplate(template: string, number: number, title: string): string {
  const fields: Record<string, string> = {
    number: String(number),
    title: generatedName(title.toLowerCase()),
  };
  const name = template
    .replace(/\{(number|title)\}/g, (_match, field: string) => fields[field] ?? '')
    .replace(/[-/]+$/, '');
  return [name, slug(name)].find(isValidBranchName) ?? String(number);
}
