export const PLUGIN_MARK = '// Written by lwt agent setup, which replaces or removes it.';

/** opencode has plugins instead of hooks. This one sends its events to lwt's hook, one at a time, in the usual words. */
export function opencodePlugin(argv: readonly string[]): string {
  return `${PLUGIN_MARK}
const { execFile } = await import("node:child_process");

const [program, ...args] = ${JSON.stringify(argv)};
const EVENTS = {
  'permission.asked': 'PermissionRequest',
  'question.asked': 'PermissionRequest',
  'permission.replied': 'PostToolUse',
  'question.replied': 'PostToolUse',
  'question.rejected': 'PostToolUse',
  'session.idle': 'Stop',
  'session.deleted': 'SessionEnd',
};

export const Lwt = async ({ directory }) => {
  const parents = new Map();
  const notices = new Map();
  let last = Promise.resolve();
  const run = (input) =>
    new Promise((resolve) => {
      const hook = execFile(program, args, { timeout: 5000 }, (_error, output) => resolve(output));
      hook.stdin.on('error', () => {}).end(JSON.stringify(input));
    })
      .then((output) => JSON.parse(output).hookSpecificOutput.additionalContext)
      .catch(() => undefined);
  const report = (event, id, fields) => {
    const parent = parents.get(id);
    if (parent && !/Tool|Permission/.test(event)) return undefined;
    const session = { session_id: parent ?? id, agent_id: parent && id };
    last = last.then(() => run({ hook_event_name: event, cwd: directory, ...session, ...fields }));
    return last;
  };
  return {
    async event({ event: { type, properties } }) {
      const { info, sessionID = info?.id } = properties ?? {};
      if (type === 'session.created' && info.parentID)
        parents.set(info.id, parents.get(info.parentID) ?? info.parentID);
      if (EVENTS[type]) await report(EVENTS[type], sessionID);
    },
    async 'chat.message'({ sessionID }, { parts }) {
      const part = parts.find(({ type }) => type === 'text');
      const messages = part && (await report('UserPromptSubmit', sessionID, { prompt: part.text }));
      if (messages) part.text += '\\n\\n' + messages;
    },
    async 'tool.execute.before'({ tool, sessionID, callID }, { args: input }) {
      const notice = await report('PreToolUse', sessionID, { tool_name: tool, tool_input: input });
      if (notice) notices.set(callID, notice);
    },
    async 'tool.execute.after'({ sessionID, callID }, result) {
      if (notices.has(callID)) result.output += '\\n\\n' + notices.get(callID);
      notices.delete(callID);
      await report('PostToolUse', sessionID);
    },
  };
};
`;
}
