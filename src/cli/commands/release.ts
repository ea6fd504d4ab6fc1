import { releaseSteps } from '../../format/outcomes.ts';
import { planRelease, release } from '../../operations/remote/release.ts';
import { sanitize, sanitizeBlock } from '../../terminal/sanitize.ts';
import type { CommandSpec } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { confirm, YES_OPTION } from '../confirm.ts';
import { openWorkspace } from '../open.ts';
import { readNoteFile } from './note.ts';

export const command: CommandSpec = {
  name: 'release',
  summary: 'Merge the development branch into the default one, tag it, push, and publish notes',
  arguments: [{ syntax: '<version>', description: 'Such as 1.4.0, which is tagged v1.4.0' }],
  options: [
    { flags: '--from <branch>', description: 'Instead of release_from, or develop', complete: 'branch' },
    { flags: '--notes-file <file>', description: "Instead of the commits' subjects; - is stdin" },
    { flags: '-n, --dry-run', description: 'Only show what it would do' },
    YES_OPTION,
  ],
  examples: ['lwt release 1.4.0 --dry-run', 'lwt release 1.4.0 --from next --yes'],
  async run(invocation) {
    const { has, value, args } = invocation;
    const file = value('notes-file');
    const notes = file === undefined ? undefined : (await readNoteFile(file)).trim();
    const workspace = await openWorkspace(invocation, has('dry-run') ? undefined : 'change');
    const ui = commandLineUi();
    const plan = await planRelease(workspace, { version: args[0] ?? '', from: value('from'), notes }, ui);
    const lines = [...releaseSteps(plan), '', ...plan.notes.split('\n')];
    const json = {
      tag: plan.tag,
      into: plan.into.name,
      from: plan.from?.name ?? null,
      notes: plan.notes,
      dry_run: has('dry-run'),
    };
    if (has('dry-run')) return { json, text: sanitizeBlock(lines.join('\n')) };
    await confirm(invocation, ui, `Release ${plan.tag}?`, lines);
    const { commit, url = null } = await release(workspace, plan, ui);
    return { json: { ...json, commit, url }, text: sanitize(url ?? `Released ${plan.tag}`) };
  },
};
