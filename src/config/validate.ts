import * as v from 'valibot';
import { LwtError } from '../base/errors.ts';
import { isRecord } from '../storage/stored-file.ts';
import type { Config } from './config.ts';
import { isCosmetic, layerSchema, type OlderSettings, SETTINGS, type Settings } from './schema.ts';
import { asList, unknownKeyAdvice } from './value-types.ts';
import type { KeyPath } from './yaml-file.ts';

export interface RawLayer {
  data: unknown;
  /** Says where a value was written: `file:line`, a git config key or a flag. */
  whereIs(path: KeyPath): string;
  /** The settings it may hold; all of them when left out. */
  keys?: readonly string[];
}

type Report = Pick<Config, 'warnings' | 'mistakes'>;

const MOST_WARNINGS = 20;

/** Unknown keys and wrong cosmetic values are reported and left out. Any other wrong value throws. */
export function validateLayer(layer: RawLayer, report: Report): Partial<Settings> {
  const schema = layerSchema(layer.keys);
  dropEmptyChoices(layer.data);
  const first = v.safeParse(schema, layer.data);
  const unknown = (first.issues ?? []).filter(({ type }) => type === 'never');
  for (const issue of unknown.slice(0, MOST_WARNINGS)) {
    const warning = unknownKeyWarning(layer, issue);
    if (warning) report.warnings.push(warning);
  }
  for (const issue of unknown) removeAt(layer.data, pathOf(issue));
  const cosmetic = (first.issues ?? []).filter(
    (issue) => issue.type !== 'never' && isCosmetic(String(pathOf(issue)[0])),
  );
  for (const issue of cosmetic.slice(0, MOST_WARNINGS)) noteMistake(report, wrongValue(layer, issue));
  for (const issue of cosmetic) removeAt(layer.data, pathOf(issue));

  const result = unknown.length + cosmetic.length > 0 ? v.safeParse(schema, layer.data) : first;
  if (result.success) return withPresentNames(result.output);
  throw wrongValue(layer, result.issues[0]);
}

/** `merge_method: ""` asks for the default, as a key with nothing after it does. */
function dropEmptyChoices(data: unknown): void {
  for (const [key, value] of Object.entries(isRecord(data) ? data : {})) {
    const schema = value === '' && Object.hasOwn(SETTINGS, key) && SETTINGS[key]?.schema;
    if (schema && !v.is(schema, value)) removeAt(data, [key]);
  }
}

export function noteMistake({ warnings, mistakes }: Report, { message, hint }: LwtError): void {
  mistakes.push({ message, hint });
  warnings.push(`${message}. ${hint}`);
}

function wrongValue(layer: RawLayer, issue: v.GenericIssue): LwtError {
  const path = pathOf(issue);
  const found = typeof issue.input === 'string' ? `, not "${issue.input.slice(0, 60)}"` : '';
  const isUnquotedColon = issue.message === 'text' && isRecord(issue.input);
  return new LwtError(
    'config',
    `${layer.whereIs(path)}: ${path.join('.') || 'the file'} needs ${issue.message}${found}`,
    {
      hint: isUnquotedColon
        ? 'Put text that holds ": " in quotes.'
        : 'Correct it, or remove it to get the default.',
    },
  );
}

function unknownKeyWarning(layer: RawLayer, issue: v.GenericIssue): string | undefined {
  const path = pathOf(issue);
  const key = String(path.at(-1));
  // By convention these only hold anchors for use further down.
  if (path.length === 1 && /^(x-|\.|_)/.test(key)) return undefined;
  if (path.length === 1 && key in SETTINGS)
    return `${layer.whereIs(path)}: ${key} cannot be set by a repository, and is ignored.`;
  return `${layer.whereIs(path)}: unknown key ${path.join('.')} is ignored.${unknownKeyAdvice(key, issue)}`;
}

function withPresentNames({
  sort_by_active,
  delta_path,
  delta_args,
  ...present
}: Partial<Settings & OlderSettings>): Partial<Settings> {
  return {
    ...(sort_by_active !== undefined && { sort_mode: sort_by_active ? 'active' : 'path' }),
    ...(delta_path !== undefined && { git_pager: delta_path }),
    ...(delta_args !== undefined && { git_pager_args: delta_args }),
    ...present,
  };
}

function pathOf(issue: v.GenericIssue): KeyPath {
  return (issue.path ?? []).map(({ key }) => key as string | number);
}

function removeAt(data: unknown, [first = '', ...rest]: KeyPath): void {
  if (typeof data !== 'object' || data === null) return;
  // Lists are read with lone values wrapped and empty items dropped, so positions are counted that way.
  const items = typeof first === 'number' ? asList(data) : data;
  if (rest.length === 0) Reflect.deleteProperty(items, first);
  else removeAt(Reflect.get(items, first), rest);
}
