import { age, shortId } from '../../format/words.ts';
import { readBranches } from '../../git/branches.ts';
import { readLogPage } from '../../git/log.ts';
import { listTags } from '../../git/refs.ts';
import type { PickerItem } from '../../store/dialog-specs.ts';
import { pick } from '../../store/dialogs.ts';
import { currentWorkspace } from '../../store/repository.ts';
import { selectedWorktree } from '../../store/selectors/worktree-rows.ts';
import type { AppState } from '../../store/state.ts';

const COMMITS_OFFERED = 500;

export async function pickBase(title: string): Promise<string | undefined> {
  const { repository } = currentWorkspace();
  const [branches, tags] = await Promise.all([readBranches(repository), listTags(repository)]);
  const items: PickerItem<string>[] = [
    ...[...branches.values()]
      .filter(({ symbolicTarget }) => !symbolicTarget)
      .map(({ name, isRemote }) => ({ label: name, detail: isRemote ? 'remote' : '', value: name })),
    ...tags.map((tag) => ({ label: tag, detail: 'tag', value: `refs/tags/${tag}` })),
  ];
  return pick({ title, items, fromQuery: (typed) => ({ label: typed, detail: 'as typed', value: typed }) });
}

export async function pickCommit(state: AppState): Promise<string | undefined> {
  const head = selectedWorktree(state)?.head ?? state.base?.commit;
  const commits = head
    ? await readLogPage(currentWorkspace().repository, head, { skip: 0, count: COMMITS_OFFERED })
    : [];
  const items = commits.map(({ id, subject, time }) => ({
    label: `${shortId(id)} ${subject}`,
    hint: age(time, state.now),
    value: id,
  }));
  return pick({ title: 'Start from', items });
}

export async function pickRemoteBranch(title: string): Promise<string | undefined> {
  const branches = [...(await readBranches(currentWorkspace().repository)).values()];
  const items = branches
    .filter(({ isRemote, symbolicTarget }) => isRemote && !symbolicTarget)
    .map(({ name }) => ({ label: name, value: name }));
  return pick({ title, items, fromQuery: (typed) => ({ label: typed, detail: 'as typed', value: typed }) });
}
