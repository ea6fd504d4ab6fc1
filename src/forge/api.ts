import { explainError, LwtError } from '../base/errors.ts';
import { requireProgram } from '../system/find-program.ts';
import { capture } from '../system/process.ts';

const TIMEOUT_MS = 20_000;
const QUIET = {
  GH_PROMPT_DISABLED: '1',
  GH_NO_UPDATE_NOTIFIER: '1',
  GLAB_CHECK_UPDATE: 'false',
  NO_PROMPT: '1',
  NO_COLOR: '1',
  GH_FORCE_TTY: '',
  CLICOLOR_FORCE: '0',
};

/** Calls a forge's API through `gh api` or `glab api`, which hold the login and change least between versions. */
export class Api {
  private readonly program: 'gh' | 'glab';
  private readonly host: string;
  private readonly signal: AbortSignal | undefined;

  constructor(program: 'gh' | 'glab', host: string, signal: AbortSignal | undefined) {
    this.program = program;
    this.host = host;
    this.signal = signal;
  }

  /** The body goes as JSON on stdin, so no text in it can be taken for a flag or a file's name. */
  text(method: 'GET' | 'POST' | 'PUT' | 'PATCH', path: string, body?: object): Promise<string> {
    const input = body ? ['--header', 'Content-Type: application/json', '--input', '-'] : [];
    return this.call([path, '--method', method, ...input], body && JSON.stringify(body));
  }

  async json<Reply>(method: 'GET' | 'POST' | 'PUT' | 'PATCH', path: string, body?: object): Promise<Reply> {
    return this.parse<Reply>(await this.text(method, path, body));
  }

  /** Values are written into `query` with `JSON.stringify`, whose strings GraphQL reads the same way. */
  async graphql<Data>(query: string): Promise<Data> {
    const reply = this.parse<{ data?: Data; errors?: { message: string }[] }>(
      await this.call(['graphql', '--raw-field', `query=${query}`]),
    );
    if (reply.errors?.[0] || !reply.data)
      throw this.failure(reply.errors?.[0]?.message ?? 'its reply held no data', 1);
    return reply.data;
  }

  private async call(args: string[], input?: string): Promise<string> {
    const { program, host, signal } = this;
    requireProgram(program, `Install it and run ${program} auth login.`);
    const result = await capture([program, 'api', '--hostname', host, ...args], {
      input,
      signal,
      env: QUIET,
      timeoutMs: TIMEOUT_MS,
    }).catch((error: unknown) => {
      if (explainError(error).code !== 'unresponsive') throw error;
      throw new LwtError('network', `${host} gave no answer in ${TIMEOUT_MS / 1000} s`, {
        hint: 'Check your connection and try again.',
      });
    });
    if (result.exitCode === 0) return result.stdout;
    throw this.failure(
      result.stderr.trim() || `exit code ${result.exitCode}`,
      result.exitCode,
      result.stdout,
    );
  }

  private parse<Reply>(text: string): Reply {
    try {
      const reply: unknown = JSON.parse(text);
      if (typeof reply === 'object' && reply !== null) return reply as Reply;
    } catch {
      // Reported below, together with replies that are JSON but empty.
    }
    throw new LwtError(
      'failed',
      `${this.host} sent ${text.trim() === '' ? 'an empty reply' : 'a reply that lwt cannot read'}`,
      { hint: 'Try again later.' },
    );
  }

  private failure(report: string, exitCode: number, body = ''): LwtError {
    const { program, host } = this;
    const line = report.split('\n')[0]?.replace(/^(gh|glab): /, '') ?? '';
    if (report.includes('unexpected end of JSON'))
      return new LwtError('failed', `${host} sent an empty reply`, { hint: 'Try again later.' });
    if (/rate limit|HTTP 429|too many requests/i.test(report))
      return new LwtError('network', `${host} is limiting requests`, { hint: 'Try again in a few minutes.' });
    if (
      exitCode === 4 ||
      /HTTP 401|401 Unauthorized|auth login|bad credentials|not authenticated/i.test(report)
    ) {
      return new LwtError('login_needed', `You are not logged in to ${host}`, {
        hint: `Run ${program} auth login --hostname ${host}.`,
      });
    }
    if (
      /error connecting|dial (tcp|unix)|no such host|connection re|timeout|\bEOF\b|x509|HTTP 50[234]/i.test(
        report,
      )
    ) {
      return new LwtError('network', `${host} cannot be reached`, {
        hint: 'Check your connection and try again.',
      });
    }
    if (/HTTP 404|404 Not Found|Could not resolve to/i.test(report))
      return new LwtError('not_found', `${host}: ${line}`);
    // The reason for a 422 is in the body, under a message that says only "Validation Failed".
    const reason = /"errors":\s*\[\{[^\]]*?"message":\s*"([^"]+)"/.exec(body)?.[1];
    return new LwtError(/HTTP 40[59]/.test(report) ? 'refused' : 'failed', `${host}: ${reason ?? line}`);
  }
}
