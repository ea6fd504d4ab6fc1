import { explainError } from '../base/errors.ts';
import { requireProgram } from '../system/find-program.ts';
import { capture } from '../system/process.ts';
import type { ApiReply, ApiRequest, Transport } from './transport.ts';
import { REPLY_TIMEOUT_MS, silent, unreachable } from './transport.ts';

const QUIET = {
  GH_PROMPT_DISABLED: '1',
  GH_NO_UPDATE_NOTIFIER: '1',
  GLAB_CHECK_UPDATE: 'false',
  GLAB_NO_PROMPT: '1',
  // Some versions of glab answer the older name with a warning on stdout.
  NO_PROMPT: undefined,
  // Tracing would put headers, and so the token, into an error.
  GH_DEBUG: undefined,
  DEBUG: undefined,
  GLAB_DEBUG_HTTP: undefined,
  NO_COLOR: '1',
  GH_FORCE_TTY: '',
  CLICOLOR_FORCE: '0',
};
const LOGIN_NEEDED_EXIT = 4;
/** A newer gh holds back a body with colour codes without it, and an older one does not know it. */
const ALLOW_ESCAPES = '--allow-escape-sequences';

/** Through `gh api` or `glab api`, which hold the login and change least between versions. */
export function cliTransport(
  program: 'gh' | 'glab',
  host: string,
  signal: AbortSignal | undefined,
): Transport {
  const loginHint = `Run ${program} auth login --hostname ${host}.`;
  async function send(request: ApiRequest, ...more: string[]): Promise<ApiReply> {
    requireProgram(program, `Install it and run ${program} auth login.`);
    const { args, input } = commandLine(request);
    const { exitCode, stdout, stderr } = await capture(
      [program, 'api', '--hostname', host, '--include', ...args, ...more],
      { input, signal, env: QUIET, timeoutMs: REPLY_TIMEOUT_MS },
    ).catch((error: unknown) =>
      Promise.reject(explainError(error).code === 'unresponsive' ? silent(host) : error),
    );
    if (exitCode !== 0 && request.method === 'GET' && more.length === 0 && stderr.includes(ALLOW_ESCAPES))
      return send(request, ALLOW_ESCAPES);
    const reply = parseReply(stdout);
    // Both exit with 1 on an error status, and on GraphQL's errors. Otherwise that means a body that was cut short.
    if (reply && (exitCode === 0 || reply.status >= 300 || request.path === 'graphql')) return reply;
    // A wrapper around the program may leave the headers out.
    if (exitCode === 0 && /^[[{]/.test(stdout)) return { status: 200, headers: {}, body: stdout };
    if (exitCode === LOGIN_NEEDED_EXIT) return { status: 401, headers: {}, body: '' };
    throw unreachable(
      host,
      stderr
        .trim()
        .split('\n')[0]
        ?.replace(/^(gh|glab): /, '') || `${program} exited with ${exitCode}`,
    );
  }
  return { host, loginHint, send };
}

/** The body goes as JSON on stdin, so no text in it can be taken for a flag or a file's name. */
function commandLine({ method, path, body, headers = {} }: ApiRequest): { args: string[]; input?: string } {
  if (path === 'graphql' && body && 'query' in body)
    return { args: [path, '--raw-field', `query=${body.query}`] };
  const all = Object.entries({ ...headers, ...(body && { 'Content-Type': 'application/json' }) });
  const args = [
    path,
    '--method',
    method,
    ...all.flatMap(([name, value]) => ['--header', `${name}: ${value}`]),
  ];
  return body ? { args: [...args, '--input', '-'], input: JSON.stringify(body) } : { args };
}

/** Whatever the program says before the status line is its own. */
function parseReply(output: string): ApiReply | undefined {
  const [, status, head = '', body = ''] =
    /(?:^|\n)HTTP\/[\d.]+ (\d{3})[^\n]*\n((?:[^\r\n]+\r?\n)*)(?:\r?\n)?(.*)$/s.exec(output) ?? [];
  const headers = [...head.matchAll(/^([\w-]+): *([^\r\n]*)/gm)].map(([, name = '', value]) => [
    name.toLowerCase(),
    value,
  ]);
  return status ? { status: Number(status), headers: Object.fromEntries(headers), body } : undefined;
}
