import type { Json } from './json.ts';
import { listedWorktree } from './json.ts';
import type { Translation } from './translation.ts';
import { NO_AGENT, spelling } from './translation.ts';

export const list: Translation = {
  options: [spelling('-p', 'pristine'), spelling('-m', 'main'), NO_AGENT],
  async run(invocation, native) {
    const result = await native(invocation);
    if (invocation.has('pristine')) return result;
    const items = (result.json as Json[]).map((item) => listedWorktree(item, invocation));
    return { ...result, json: invocation.has('main') && items.length === 1 ? items[0] : items };
  },
};
