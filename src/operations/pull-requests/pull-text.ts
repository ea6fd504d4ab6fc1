import { join } from 'node:path';
import { readTextIfPresent } from '../../base/paths.ts';
import type { Forge } from '../../forge/forge.ts';
import { treePatch } from '../../git/diff.ts';
import { commitMessages } from '../../git/messages.ts';
import type { Worktree } from '../../git/worktrees.ts';
import { entryAt, holdsFile } from '../../system/files.ts';
import { forkPoint } from '../changes/diffs.ts';
import { askScript, firstLine } from '../commands/ask-script.ts';
import { namingVariables } from '../commands/variables.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';

export interface PullText {
  title: string;
  body: string;
}

const LONGEST_DIFF = 200_000;

/** A new pull request's text: from `pr_text_command`, or else from the commits and the repository's template. */
export async function draftText(
  workspace: Workspace,
  forge: Forge,
  worktree: Worktree,
  ui: Ui,
): Promise<PullText> {
  const messages = await ownMessages(workspace, worktree);
  const command = workspace.config.settings.pr_text_command;
  const patch = command.trim()
    ? await treePatch(worktree, await forkPoint(workspace, worktree), 'HEAD', [], { maxBytes: LONGEST_DIFF })
    : '';
  const place = { cwd: worktree.path, env: namingVariables(workspace, worktree) };
  const drafted = splitText(await askScript(command, `${messages.join('\n\n')}\n\n${patch}`, place, ui));
  if (drafted.title) return drafted;
  return {
    title: firstLine(messages[0] ?? ''),
    body: [section('commits', commitSummary(messages)), template(forge, worktree)]
      .filter(Boolean)
      .join('\n\n'),
  };
}

export function splitText(text: string): PullText {
  return { title: firstLine(text), body: text.split('\n').slice(1).join('\n').trim() };
}

export async function ownMessages(workspace: Workspace, worktree: Worktree): Promise<string[]> {
  return commitMessages(worktree, await forkPoint(workspace, worktree), 'HEAD');
}

/** Replaces the part of a body that lwt wrote, and nothing that people did. */
export function withSection(body: string, name: string, content: string, addsIfAbsent = false): string {
  const pattern = new RegExp(`<!-- lwt:${name} -->[\\s\\S]*?<!-- /lwt:${name} -->`);
  if (pattern.test(body)) return body.replace(pattern, () => section(name, content));
  return addsIfAbsent ? `${body}\n\n${section(name, content)}` : body;
}

function section(name: string, content: string): string {
  return `<!-- lwt:${name} -->\n${content}\n<!-- /lwt:${name} -->`;
}

/** One commit gives its body; several are listed. */
export function commitSummary(messages: string[]): string {
  const parts = messages
    .map((message) => message.split('\n'))
    .map(([subject, ...rest]) => ({ subject, body: rest.join('\n').trim() }));
  if (parts.length === 1) return parts[0]?.body ?? '';
  return parts
    .map(({ subject, body }) => `- ${subject}${body && `\n\n${body.replace(/^(?=.)/gm, '  ')}\n`}`)
    .join('\n');
}

// A link is not followed: it could publish any file of the user's.
function template({ templatePaths }: Forge, { path }: Worktree): string {
  const found = templatePaths.find((each) => holdsFile(path, each) && entryAt(join(path, each))?.isFile());
  return (found && readTextIfPresent(join(path, found))) || '';
}
