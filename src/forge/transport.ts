import type { ErrorCode } from '../base/errors.ts';
import { LwtError } from '../base/errors.ts';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface ApiRequest {
  method: Method;
  path: string;
  body?: object;
  headers?: Record<string, string>;
}

export interface ApiReply {
  status: number;
  /** By lower-case name. */
  headers: Record<string, string>;
  body: string;
}

/** A way to a service. It rejects only when no reply came; what a reply means is for `Api` to say. */
export interface Transport {
  host: string;
  /** How to log in again, as a sentence. */
  loginHint: string;
  send(request: ApiRequest): Promise<ApiReply>;
}

export const REPLY_TIMEOUT_MS = 20_000;

/** A failure that the service reported, or with status 0 one on the way to it. */
export class ServiceError extends LwtError {
  readonly status: number;
  /** How long to wait before asking again. Undefined when that would not help. */
  readonly retryMs: number | undefined;
  constructor(code: ErrorCode, message: string, more: { status: number; hint?: string; retryMs?: number }) {
    super(code, message, { hint: more.hint });
    this.status = more.status;
    this.retryMs = more.retryMs;
  }
}

export function statusOf(error: unknown): number | undefined {
  return error instanceof ServiceError ? error.status : undefined;
}

export function unreachable(host: string, reason: string): ServiceError {
  return new ServiceError('network', `${host} cannot be reached: ${reason}`, {
    status: 0,
    hint: 'Check your connection and try again.',
    retryMs: 0,
  });
}

export function silent(host: string): ServiceError {
  return new ServiceError('network', `${host} gave no answer in ${REPLY_TIMEOUT_MS / 1000} s`, {
    status: 0,
    hint: 'Check your connection and try again.',
  });
}
