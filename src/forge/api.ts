import { LwtError } from '../base/errors.ts';
import { pause } from '../base/pause.ts';
import type { GraphError } from './failures.ts';
import { failureOf, graphFailure } from './failures.ts';
import type { ApiReply, ApiRequest, Method, Transport } from './transport.ts';
import { ServiceError, statusOf } from './transport.ts';

const RETRY_PAUSES_MS = [200, 1000];
const LONGEST_RETRY_MS = 10_000;

/** What every service's client shares. A read is tried three times at most, and a write once. */
export class Api {
  readonly signal: AbortSignal | undefined;
  private readonly transport: Transport;

  constructor(transport: Transport, signal: AbortSignal | undefined) {
    this.transport = transport;
    this.signal = signal;
  }

  async send(request: ApiRequest, isRead = request.method === 'GET'): Promise<ApiReply> {
    for (let attempt = 0; ; attempt++) {
      try {
        const reply = await this.transport.send(request);
        if (reply.status < 300) return reply;
        throw failureOf(this.transport, reply);
      } catch (error) {
        if (!(error instanceof ServiceError)) throw error;
        if (!isRead)
          throw mayHaveArrived(error)
            ? new ServiceError('network', error.message, {
                status: error.status,
                hint: 'The change may have been made all the same. Look before you try again.',
              })
            : error;
        const [usual, wanted = Number.POSITIVE_INFINITY] = [RETRY_PAUSES_MS[attempt], error.retryMs];
        if (usual === undefined || wanted > LONGEST_RETRY_MS) throw error;
        await pause(Math.max(usual, wanted), this.signal);
      }
    }
  }

  async text(method: Method, path: string, body?: object): Promise<string> {
    return (await this.send({ method, path, body })).body;
  }

  async json<Reply>(method: Method, path: string, body?: object): Promise<Reply> {
    return this.parse<Reply>(await this.text(method, path, body));
  }

  /**
   * Values are written into `query` with `JSON.stringify`, whose strings GraphQL reads the same way. Data that comes
   * beside errors is taken if `isEnough` says so.
   */
  async graphql<Data>(query: string, isEnough?: (data: Data) => boolean): Promise<Data> {
    const reply = await this.send(
      { method: 'POST', path: 'graphql', body: { query } },
      !query.startsWith('mutation'),
    );
    const { data, errors = [] } = this.parse<{ data?: Data | null; errors?: GraphError[] }>(reply.body);
    if (data && (errors.length === 0 || isEnough?.(data))) return data;
    throw graphFailure(this.transport, errors);
  }

  parse<Reply>(text: string): Reply {
    try {
      const reply: unknown = JSON.parse(text);
      if (typeof reply === 'object' && reply !== null) return reply as Reply;
    } catch {
      // Reported below, together with replies that are JSON but empty.
    }
    throw this.unreadable(text.trim() === '' ? 'an empty reply' : undefined);
  }

  /** For a part of a reply that the service's schema promises. */
  require<Part>(part: Part | null | undefined): Part {
    if (part === null || part === undefined) throw this.unreadable();
    return part;
  }

  private unreadable(what = 'a reply that lwt cannot read'): LwtError {
    return new LwtError('failed', `${this.transport.host} sent ${what}`, { hint: 'Try again later.' });
  }
}

/** After such a failure of a write, only the service's state tells whether it was done. */
export function mayHaveArrived(error: unknown): boolean {
  const status = statusOf(error);
  return status !== undefined && (status === 0 || status >= 500);
}

export function orUndefinedIfAbsent<Reply>(reading: Promise<Reply>): Promise<Reply | undefined> {
  return reading.catch((error: unknown) => (statusOf(error) === 404 ? undefined : Promise.reject(error)));
}
