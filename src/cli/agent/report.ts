import { text as readAll } from 'node:stream/consumers';
import { provideWorktree } from '../../agents/worktree-provider.ts';
import { LwtError } from '../../base/errors.ts';
import { currentFolder, realPath } from '../../base/paths.ts';
import { followUp } from '../../operations/agents/follow-up.ts';
import type { Moment } from '../../operations/agents/kinds.ts';
import { callerPid, recordEvent } from '../../operations/agents/record-event.ts';
import { prepareWarnings } from '../../operations/radar/prepare-warnings.ts';
import { openRepository } from '../../operations/repository/open-repository.ts';
import type { Workspace } from '../../operations/repository/workspace.ts';
import { configure } from '../../operations/repository/workspace.ts';
import type { CommandSpec } from '../command.ts';
import { numberOption } from '../command.ts';
import { commandLineUi } from '../command-line-ui.ts';
import { configRequest, openWorkspace } from '../open.ts';

const MOMENTS: Record<string, Moment> = {
  busy: 'working',
  waiting: 'asking',
  done: 'stop',
  idle: 'start',
  ended: 'end',
};

const forHooks = (name: string, summary: string): Omit<CommandSpec, 'run'> => ({
  name,
  summary,
  isHidden: true,
  hasNoJson: true,
  examples: [],
});

export const reportCommands: CommandSpec[] = [
  {
    name: 'report',
    summary: 'For any other agent: say what it is doing in the current folder',
    arguments: [
      {
        syntax: '<state>',
        description: 'busy, waiting, done, idle or ended',
        complete: Object.keys(MOMENTS),
      },
    ],
    options: [
      { flags: '--agent <name>', description: 'What lwt calls it' },
      { flags: '--session <id>', description: 'Tells several apart; else its process id does' },
      { flags: '--pid <pid>', description: 'Its process, if that is not the one that runs this command' },
    ],
    examples: ['lwt agent report busy --agent aider', 'lwt agent report done --agent aider'],
    async run(invocation) {
      const [state = ''] = invocation.args;
      const moment = Object.hasOwn(MOMENTS, state) && MOMENTS[state];
      if (!moment)
        throw new LwtError('usage', `"${state}" is no state`, {
          hint: `Choose one of: ${Object.keys(MOMENTS).join(', ')}.`,
        });
      const pid = Math.floor(numberOption(invocation, 'pid') ?? callerPid());
      const named = {
        agent: invocation.value('agent') ?? 'agent',
        session: invocation.value('session') ?? String(pid),
      };
      await recordEvent({ ...named, moment, pid, cwd: realPath(currentFolder()) });
      return { json: { ...named, state } };
    },
  },
  {
    ...forHooks('follow-up', 'Notify, keep a checkpoint and deliver what is queued'),
    arguments: ['<state>', '<agent>', '<session>'].map((syntax) => ({ syntax, description: '' })),
    async run(invocation) {
      const [state = '', agent = '', session = ''] = invocation.args;
      await followUp(
        await configure(await openRepository(), configRequest(invocation)),
        state,
        agent,
        session,
      );
      return {};
    },
  },
  {
    ...forHooks('prepare-warnings', 'Prepare the warnings of conflicts'),
    async run() {
      await prepareWarnings(await openRepository());
      return {};
    },
  },
  {
    ...forHooks('provide-worktree', "Answer Claude Code's WorktreeCreate and WorktreeRemove"),
    async run(invocation) {
      const open = (folder: string | undefined): Promise<Workspace> =>
        openWorkspace(
          { ...invocation, value: (option) => (option === 'repo' ? folder : invocation.value(option)) },
          'change',
        );
      return { text: await provideWorktree(await readAll(process.stdin), open, commandLineUi()) };
    },
  },
];
