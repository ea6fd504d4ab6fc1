import type { RepositoryFile } from './config.ts';
import { HOOK_KINDS, HOOK_SETTINGS } from './hook-kinds.ts';

declare const approval: unique symbol;

/** Something that runs commands, and that the user wrote or agreed to. Its parts are approved with it. Runners accept nothing else. */
export type Approved<Value> = Value extends string
  ? Value & { readonly [approval]: true }
  : Value extends object
    ? { [Key in keyof Value]: Approved<Value[Key]> }
    : Value;

/** For the user's own config, and what they type. Never for anything out of a repository. */
export function fromUser<Value>(value: Value): Approved<Value> {
  return value as Approved<Value>;
}

/** `words` are shell code that lwt itself has written. */
export function withArguments(command: Approved<string>, ...words: string[]): Approved<string> {
  return [command.trim(), ...words].filter(Boolean).join(' ') as Approved<string>;
}

/** Every command of a `.wt` in full, under a heading for when it runs. */
export function describeCommands({ commands }: RepositoryFile): string[] {
  const custom = Object.values(commands.custom_commands ?? {}).flatMap((keys) => Object.entries(keys));
  const sections: [string, string[]][] = [
    ['In a new worktree:', commands.auto_install ? ['(the install that its lockfile calls for)'] : []],
    ...HOOK_SETTINGS.map((kind): [string, string[]] => [
      `${HOOK_KINDS[kind]}:`,
      (commands[kind] ?? []).map((hook) =>
        typeof hook === 'string' ? hook : `${hook.command}${hook.background ? '  (in the background)' : ''}`,
      ),
    ]),
    ...Object.entries(commands.agent_presets ?? {}).map(
      ([name, { command, resume, prompt }]): [string, string[]] => [
        `As the agent ${name}:`,
        [
          command,
          ...(resume ? [`(to resume) ${resume}`] : []),
          ...(prompt ? [`(its prompt) ${prompt}`] : []),
        ],
      ],
    ),
    ...Object.entries(commands.agent_prompts ?? {}).map(([name, prompt]): [string, string[]] => [
      `As the prompt ${name}:`,
      [prompt],
    ]),
    ...Object.entries(commands.agent_teams ?? {}).map(([name, members]): [string, string[]] => [
      `As the team ${name}:`,
      [members.join(', ')],
    ]),
    ...custom.map(([key, { command, tmux, zellij, container }]): [string, string[]] => {
      const panes = [
        ...(tmux?.windows ?? []).flatMap((window) => [window, ...window.panes]),
        ...(zellij?.windows ?? []),
      ];
      const lines = panes.map(
        ({ command: run, cwd }) =>
          `${run || '(a shell)'}${cwd && cwd !== '$WORKTREE_PATH' ? `  (in ${cwd})` : ''}`,
      );
      const session = tmux ?? zellij;
      const opening = session
        ? [`(session ${session.session_name || 'of the worktree'}, if it exists: ${session.on_exists})`]
        : [];
      return [
        `On the key ${key}:`,
        [
          container ? `(in the container ${JSON.stringify(container)})` : '',
          command,
          ...opening,
          ...lines,
        ].filter(Boolean),
      ];
    }),
  ];
  return sections.flatMap(([heading, lines]) =>
    lines.length > 0
      ? [heading, ...lines.flatMap((line) => line.trimEnd().split('\n')).map((line) => `  ${line}`)]
      : [],
  );
}
