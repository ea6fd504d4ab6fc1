import { isDeepStrictEqual } from 'node:util';
import { LwtError } from '../base/errors.ts';
import { isRecord } from '../storage/stored-file.ts';
import { OUR_COMMAND } from './hook-command.ts';

export type Group = { hooks?: { type?: string; command?: unknown; timeout?: number }[] };

/** An agent's settings with `ours` in place of lwt's hooks, and all else as it is. Undefined if nothing would change. */
export function settingsWithHooks(
  file: string,
  text: string,
  ours: Record<string, Group>,
): string | undefined {
  const before = parseSettings(file, text, Object.keys(ours));
  const hooks: Record<string, unknown> = {};
  for (const [event, groups] of Object.entries({
    ...before.hooks,
    ...Object.fromEntries(Object.keys(ours).map((each) => [each, before.hooks?.[each] ?? []])),
  })) {
    const kept = Array.isArray(groups)
      ? [...(groups as Group[]).flatMap(withoutOurs), ...(ours[event] ? [ours[event]] : [])]
      : undefined;
    if (event === 'WorktreeCreate' && ours[event] && kept?.length !== 1)
      throw new LwtError('config', `${file} has another WorktreeCreate hook, and was left alone`);
    if (kept?.length !== 0 || isDeepStrictEqual(groups, [])) hooks[event] = kept ?? groups;
  }
  const after = {
    ...before,
    hooks: Object.keys(hooks).length > 0 || isDeepStrictEqual(before.hooks, {}) ? hooks : undefined,
  };
  if (JSON.stringify(after) === JSON.stringify(before)) return undefined;
  return `${JSON.stringify(after, null, /^[ \t]+/m.exec(text)?.[0] ?? '  ')}\n`;
}

function parseSettings(file: string, text: string, events: string[]): { hooks?: Record<string, unknown> } {
  try {
    const settings: unknown = JSON.parse(text.trim() || '{}');
    const hooks = isRecord(settings) ? (settings.hooks ?? {}) : undefined;
    if (isRecord(hooks) && events.every((event) => Array.isArray(hooks[event] ?? [])))
      return settings as { hooks?: Record<string, unknown> };
  } catch {
    // Reported below, together with valid JSON of the wrong shape.
  }
  throw new LwtError('config', `${file} is not settings that lwt can read, and was left alone`, {
    hint: 'Correct its JSON, then run this again.',
  });
}

function withoutOurs(group: Group): Group[] {
  if (!Array.isArray(group?.hooks)) return [group];
  const hooks = group.hooks.filter((hook) => !OUR_COMMAND.test(String(hook?.command)));
  return hooks.length === 0 && group.hooks.length > 0 ? [] : [{ ...group, hooks }];
}
