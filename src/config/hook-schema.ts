import * as v from 'valibot';
import { isRecord } from '../storage/stored-file.ts';
import { flag, text } from './value-types.ts';

const withOptions = v.strictObject(
  { command: text, background: v.optional(flag, false), allow_failure: v.optional(flag, false) },
  // An unknown key may have been meant to limit the command, so it is not passed over.
  'one of the keys command, background and allow_failure instead',
);

export type Hook = string | v.InferOutput<typeof withOptions>;

export const hook: v.GenericSchema<unknown, Hook> = v.lazy((input) =>
  isRecord(input) && 'command' in input ? withOptions : text,
);
