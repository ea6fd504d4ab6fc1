import type { ErrorCode } from '../base/errors.ts';
import { isRecord } from '../storage/stored-file.ts';
import type { ApiReply, Transport } from './transport.ts';
import { ServiceError } from './transport.ts';

export interface GraphError {
  message?: string;
  type?: string;
}

const LONGEST_REASON = 400;
const GRAPH_CODES: Record<string, ErrorCode> = {
  NOT_FOUND: 'not_found',
  RATE_LIMITED: 'network',
  RATE_LIMIT: 'network',
  FORBIDDEN: 'refused',
  UNPROCESSABLE: 'refused',
  INSUFFICIENT_SCOPES: 'login_needed',
};

/** The status alone decides what kind of failure it is. The words are the service's own, and are only shown. */
export function failureOf({ host, loginHint }: Transport, { status, headers, body }: ApiReply): ServiceError {
  const reason = reasonIn(body);
  const because = reason ? `: ${reason}` : '';
  if (status === 401)
    return new ServiceError('login_needed', `You are not logged in to ${host}${because}`, {
      status,
      hint: loginHint,
    });
  const seconds = Number(headers['retry-after'] ?? Number.NaN);
  if (status === 429 || (status === 403 && (seconds >= 0 || headers['x-ratelimit-remaining'] === '0')))
    return new ServiceError('network', `${host} is limiting requests${because}`, {
      status,
      hint: `Try again in ${seconds >= 0 ? `${seconds} s` : 'a few minutes'}.`,
      retryMs: seconds >= 0 ? seconds * 1000 : undefined,
    });
  if (status >= 500 || status === 408)
    return new ServiceError('network', `${host} is having trouble (HTTP ${status})${because}`, {
      status,
      hint: 'Try again later.',
      retryMs: 0,
    });
  if (status < 400)
    return new ServiceError('login_needed', `${host} redirected lwt elsewhere, perhaps to a login page`, {
      status,
      hint: `Check its address. ${loginHint}`,
    });
  const code =
    status === 404 || status === 410
      ? 'not_found'
      : [403, 405, 406, 409].includes(status)
        ? 'refused'
        : 'failed';
  return new ServiceError(code, `${host}: ${reason || `HTTP ${status}`}`, { status });
}

export function graphFailure({ host, loginHint }: Transport, errors: readonly GraphError[]): ServiceError {
  const code = GRAPH_CODES[errors[0]?.type ?? ''] ?? 'failed';
  const hint = { network: 'Try again in a few minutes.', login_needed: loginHint }[code as string];
  return new ServiceError(code, `${host}: ${oneLine(messagesIn(errors)) || 'its reply held no data'}`, {
    status: 200,
    hint,
  });
}

function reasonIn(body: string): string {
  try {
    return oneLine(messagesIn(JSON.parse(body)));
  } catch {
    // A proxy's page of HTML says no more than its status.
    return body.trimStart().startsWith('<') ? '' : oneLine([body]);
  }
}

/** The four services put their reasons under these keys, as text, lists, or texts by field. */
function messagesIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (Array.isArray(value)) return value.flatMap(messagesIn);
  if (!isRecord(value)) return [];
  const known = [
    'message',
    'error',
    'error_description',
    'errorMessages',
    'errors',
    'detail',
    'details',
    'fields',
  ].filter((key) => key in value);
  if (known.length > 0) return known.flatMap((key) => messagesIn(value[key]));
  if (typeof value.code === 'string') return [`${value.field ?? ''} ${value.code}`];
  return Object.entries(value).flatMap(([field, inner]) =>
    messagesIn(inner).map((text) => `${field}: ${text}`),
  );
}

function oneLine(messages: string[]): string {
  return [...new Set(messages.map((text) => text.replace(/\s+/g, ' ').trim()).filter(Boolean))]
    .join('; ')
    .slice(0, LONGEST_REASON);
}
