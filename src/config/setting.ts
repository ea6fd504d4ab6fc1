import type * as v from 'valibot';

export interface Setting<Value = unknown> {
  schema: v.GenericSchema<unknown, Value>;
  initial: Value;
  description: string;
}

export function setting<Value>(
  schema: v.GenericSchema<unknown, Value>,
  initial: NoInfer<Value>,
  description: string,
): Setting<Value> {
  return { schema, initial, description };
}
