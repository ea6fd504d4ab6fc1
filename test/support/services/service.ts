import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A local HTTP server that records its requests. `answer` gives `[status, body, headers]`. */
export abstract class Service {
  requests = [];
  /** Set to answer requests in some other way. */
  interfere: ((response, request) => unknown) | undefined;
  protected readonly server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const call = {
      method,
      host: headers.host,
      url,
      headers,
      body: JSON.parse((await text(request)) || '{}'),
    };
    this.requests.push(call);
    if (await this.interfere?.(response, call)) return;
    const [status, reply = '', more] = await this.answer(call);
    response.writeHead(status, {
      'content-type': typeof reply === 'string' ? 'text/plain' : 'application/json',
      ...more,
    });
    response.end(typeof reply === 'string' ? reply : JSON.stringify(reply));
  });

  constructor() {
    onTestFinished(() => void this.server.close().closeAllConnections());
  }

  abstract answer(call): unknown;

  /** Resolves with its address on the loopback interface. */
  async listen() {
    await new Promise((resolve) => this.server.listen(0, '127.0.0.1', resolve));
    return `http://127.0.0.1:${this.server.address().port}`;
  }

  /** Answers the next `times` requests that match with this status, having carried them out or not. */
  failNext(matches, status: number, { times = 1, isCarriedOut = false, headers = {} } = {}) {
    let left = times;
    this.interfere = async (response, call) => {
      if (!matches(call) || left-- <= 0) return false;
      if (isCarriedOut) await this.answer(call);
      return response.writeHead(status, headers).end('<html>Trouble</html>');
    };
  }
}

export function page(items, { first = 100, after = null }) {
  const start = Number(after ?? 0);
  return {
    nodes: items.slice(start, start + first),
    pageInfo: { hasNextPage: start + first < items.length, endCursor: String(start + first) },
  };
}
