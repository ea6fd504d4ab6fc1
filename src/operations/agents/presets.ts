import { basename } from 'node:path';
import { advice } from '../../base/advice.ts';
import { LwtError } from '../../base/errors.ts';
import type { Approved } from '../../config/approved.ts';
import { fromUser, withArguments } from '../../config/approved.ts';
import type { Settings } from '../../config/schema.ts';
import { firstWord, requireProgram } from '../../system/find-program.ts';
import { approveFromRepository } from '../commands/trust.ts';
import type { Workspace } from '../repository/workspace.ts';
import type { Ui } from '../ui.ts';
import { AGENT_KINDS, agentKind } from './kinds.ts';

export interface AgentChoice {
  agents?: readonly string[];
  team?: string;
  template?: string;
  trusts?: boolean;
}

export interface Preset {
  name: string;
  /** Each has the prompt in `$LWT_PROMPT`. */
  command: Approved<string>;
  resume: Approved<string> | undefined;
  resumesSilently: boolean;
  /** Applied in this order. */
  templates: string[];
}

const ENDS_IN_PROMPT_FLAG = / (-[ip]|--prompt\S*|--interactive|run)\s*$/;

interface Entry {
  agent_presets: Settings['agent_presets'][string];
  agent_prompts: string;
  agent_teams: string[];
}

type Table = keyof Entry;

/** The names that can be chosen: the user's own, the built-in agents, and those of the repository's `.wt`. */
export function namesIn({ config }: Workspace, table: Table): string[] {
  const builtIn = table === 'agent_presets' ? AGENT_KINDS.map(({ name }) => name) : [];
  return [
    ...new Set([
      ...Object.keys(config.settings[table]),
      ...builtIn,
      ...Object.keys(config.repositoryFile?.commands[table] ?? {}),
    ]),
  ];
}

/** One for each agent to start. With nothing chosen, that is `agent_command`. */
export async function choosePresets(
  workspace: Workspace,
  { agents = [], team, template, trusts }: AgentChoice,
  ui: Ui,
): Promise<[Preset, ...Preset[]]> {
  const { settings, repositoryFile } = workspace.config;
  const lookUp = async <Name extends Table>(table: Name, name: string): Promise<Approved<Entry[Name]>> => {
    type Entries = Record<string, Entry[Name]>;
    const [own, theirs] = [settings[table], repositoryFile?.commands[table] ?? {}] as [Entries, Entries];
    if (Object.hasOwn(own, name)) return fromUser(own[name] as Entries[string]);
    if (!Object.hasOwn(theirs, name))
      throw new LwtError('not_found', `${table} has no "${name}"`, {
        hint: `Add it to the config${namesIn(workspace, table).length > 0 ? `, or choose one of: ${namesIn(workspace, table).join(', ')}` : ''}.`,
      });
    const approved = await approveFromRepository(workspace, theirs[name] as Entries[string], ui, trusts);
    if (approved !== undefined) return approved;
    throw new LwtError('refused', `"${name}" is from the repository's .wt, which is not trusted`, {
      hint: advice('trust'),
    });
  };
  const templates = template === undefined ? [] : [await lookUp('agent_prompts', template)];
  const presets: Preset[] = [];
  for (const name of [...agents, ...(team === undefined ? [] : await lookUp('agent_teams', team))]) {
    // A repository cannot give a built-in agent's name another meaning.
    const isBuiltIn = agentKind(name) && !Object.hasOwn(settings.agent_presets, name);
    presets.push(
      presetOf(
        name,
        isBuiltIn ? fromUser({ command: name }) : await lookUp('agent_presets', name),
        templates,
      ),
    );
  }
  const [first, ...others] = presets;
  if (team !== undefined && !first)
    throw new LwtError('config', `The team ${team} has no agents`, { hint: 'List some in agent_teams.' });
  const usual = settings.agent_command.trim();
  return [first ?? presetOf(basename(firstWord(usual)), fromUser({ command: usual }), templates), ...others];
}

export function promptFor({ templates }: Preset, prompt: string): string {
  const wrap = (inner: string, template: string): string =>
    template.includes('{prompt}')
      ? template.replaceAll('{prompt}', () => inner)
      : `${template.trimEnd()}\n\n${inner}`;
  return templates.reduce(wrap, prompt);
}

function presetOf(name: string, written: Approved<Entry['agent_presets']>, templates: string[]): Preset {
  const { command, resume, prompt } = written;
  const program = firstWord(command);
  if (/^[\w-]+$/.test(program))
    requireProgram(program, 'Install it, or set agent_command or agent_presets in the config.');
  const kind = agentKind(basename(program));
  const promptFlag = (start: string): string =>
    ENDS_IN_PROMPT_FLAG.test(start) ? '' : (kind?.promptFlag ?? '');
  const withPrompt = (start: Approved<string>, flags = ''): Approved<string> =>
    start.includes('LWT_PROMPT') ? start : withArguments(start, flags, promptFlag(start), '"$LWT_PROMPT"');
  const canAppend = kind && !command.includes('LWT_PROMPT') && !ENDS_IN_PROMPT_FLAG.test(command);
  return {
    name,
    command: withPrompt(command),
    resume: resume ? withPrompt(resume) : canAppend ? withPrompt(command, kind.resumeFlags) : undefined,
    resumesSilently: !resume && kind?.resumesSilently === true,
    templates: [...templates, ...(prompt ? [prompt] : [])],
  };
}
