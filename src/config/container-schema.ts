import * as v from 'valibot';
import { described, flag, listOf, mapOf, mapping, text } from './value-types.ts';

const filled = (expected: string): v.GenericSchema<unknown, string> =>
  v.pipe(v.string(expected), v.regex(/^[^-\s]/, expected));

const mount = mapping({
  source: described(filled('a path'), 'On the host; may use `~` and `$VAR`'),
  target: described(filled('a path'), 'In the container'),
  read_only: v.optional(described(flag, 'Mount it read-only'), false),
  options: v.optional(described(text, 'More volume options, such as `z`'), ''),
});

export const container = mapping({
  image: described(filled("an image's name"), 'The image to run'),
  runtime: v.optional(described(text, 'Else podman, else docker'), ''),
  mounts: v.optional(described(listOf(mount), "One onto `working_dir` replaces the worktree's"), []),
  env: v.optional(described(mapOf(text), 'More variables; values may use `$VAR`'), {}),
  working_dir: v.optional(described(filled('a path'), 'Where the worktree is mounted'), '/workspace'),
  extra_args: v.optional(described(listOf(text), 'For `run`, before the image'), []),
  args: v.optional(described(listOf(text), 'After the command'), []),
  interactive: v.optional(described(flag, 'Always pass `-it`'), false),
  entrypoint: v.optional(described(text, "Instead of the image's; it gets the command as its argument"), ''),
});

export type ContainerSpec = v.InferOutput<typeof container>;

/** Why a command with this `container` value must not run. Any slip counts, as the block is there to confine it. */
export function containerProblem(input: unknown): string | undefined {
  const [issue] = v.safeParse(container, input).issues ?? [];
  const path = ['container', ...(issue?.path ?? []).map(({ key }) => key)].join('.');
  return (
    issue && (issue.type === 'never' ? `has the unknown key ${path}` : `needs ${issue.message} for ${path}`)
  );
}
