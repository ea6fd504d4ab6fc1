import { homedir } from 'node:os';
import { debug } from '../base/debug-log.ts';
import { explainError, LwtError, systemErrorCode } from '../base/errors.ts';
import { fromUser } from '../config/approved.ts';
import type { Settings } from '../config/schema.ts';
import { shellArgv } from '../launchers/shell.ts';
import { capture } from '../system/process.ts';
import type { ApiReply, ApiRequest, Transport } from './transport.ts';
import { REPLY_TIMEOUT_MS, silent, unreachable } from './transport.ts';

export interface Login {
  /** For Basic authentication. Without it, the token is a Bearer token. */
  email: string;
  /** The variables that may hold the token, and else the setting whose command prints it. */
  variables: readonly string[];
  setting: 'jira_token_command' | 'bitbucket_token_command';
}

const MOST_REDIRECTS = 3;

/** Straight to a service at an address of the user's own choosing. The token goes to that origin and no other. */
export function httpTransport(
  address: string,
  login: Login,
  settings: Settings,
  signal: AbortSignal | undefined,
): Transport {
  const base = safeAddress(address);
  const loginHint = `Set ${login.variables[0]} or ${login.setting} to a token that is valid.`;
  let secret: Promise<string> | undefined;

  async function send({ method, path, body }: ApiRequest): Promise<ApiReply> {
    secret ??= readToken(login, settings, base.host, loginHint, signal);
    const token = await secret;
    const credentials = login.email ? Buffer.from(`${login.email}:${token}`).toString('base64') : token;
    const hidden = (text: string): string =>
      text.replaceAll(token, '[token]').replaceAll(credentials, '[token]');
    const timeout = AbortSignal.timeout(REPLY_TIMEOUT_MS);
    // A path may be a whole address out of a reply: the next page, or a task to ask about.
    let url = new URL(path, base);
    if (url.origin !== base.origin)
      throw new LwtError(
        'refused',
        `${base.host} pointed to another host, ${url.host}, which is not followed`,
        { hint: 'Check its address in your config.' },
      );
    try {
      for (let redirects = 0; ; redirects++) {
        debug(`${method} ${url.origin}${url.pathname}`);
        const headers = {
          accept: 'application/json, */*',
          ...(body && { 'content-type': 'application/json' }),
          ...(url.origin === base.origin && {
            authorization: `${login.email ? 'Basic' : 'Bearer'} ${credentials}`,
          }),
        };
        const response = await fetch(url, {
          method,
          headers,
          body: body && JSON.stringify(body),
          redirect: 'manual',
          signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
        });
        const text = await response.text();
        const location = response.status >= 300 && response.status < 400 && response.headers.get('location');
        const next = location ? new URL(location, url) : undefined;
        // Logs are kept on another host, at an address that needs no token. Anything else there is a login page.
        const mayFollow =
          next &&
          method === 'GET' &&
          redirects < MOST_REDIRECTS &&
          (next.origin === base.origin || path.endsWith('/log'));
        if (!mayFollow)
          return {
            status: response.status,
            headers: Object.fromEntries(response.headers),
            body: response.ok && token.length < 8 ? text : hidden(text),
          };
        url = next;
      }
    } catch (error) {
      if (signal?.aborted) throw new LwtError('cancelled', 'Cancelled');
      throw timeout.aborted
        ? silent(base.host)
        : unreachable(
            base.host,
            hidden(systemErrorCode((error as Error).cause) ?? explainError(error).message),
          );
    }
  }
  return { host: base.host, loginHint, send };
}

function safeAddress(written: string): URL {
  const url = URL.canParse(written) ? new URL(written.replace(/\/*$/, '/')) : undefined;
  const isLocal = url?.protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(url.hostname);
  if (url && (url.protocol === 'https:' || isLocal) && !url.username && !url.password) return url;
  throw new LwtError('config', "A service's address in your config is not a plain https:// one", {
    hint: 'Correct it. A token is never sent unencrypted, or as part of an address.',
  });
}

async function readToken(
  { variables, setting }: Login,
  settings: Settings,
  host: string,
  hint: string,
  signal: AbortSignal | undefined,
): Promise<string> {
  let token = variables.map((name) => process.env[name]?.trim()).find(Boolean);
  if (!token && settings[setting].trim()) {
    // The command itself may hold the token, so it is in no argument, log or message; nor is what it prints.
    const { exitCode, stdout } = await capture(shellArgv(fromUser('eval "$LWT_TOKEN_COMMAND"')), {
      env: { LWT_TOKEN_COMMAND: settings[setting] },
      cwd: homedir(),
      signal,
      timeoutMs: 60_000,
    });
    if (exitCode !== 0)
      throw new LwtError('login_needed', `${setting} exited with code ${exitCode}`, {
        hint: 'Run it by hand to see why.',
      });
    token = stdout.trim().split('\n')[0]?.trim();
  }
  if (token && /^[!-~]+$/.test(token)) return token;
  throw new LwtError(
    'login_needed',
    token ? `The token for ${host} has spaces or odd characters` : `There is no token for ${host}`,
    { hint },
  );
}
