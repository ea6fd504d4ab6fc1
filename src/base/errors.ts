export const exitCodes = {
  failed: 1,
  unresponsive: 1,
  usage: 2,
  config: 2,
  conflict: 3,
  not_a_repository: 4,
  refused: 5,
  login_needed: 6,
  not_found: 7,
  network: 8,
  cancelled: 130,
} as const;

export type ErrorCode = keyof typeof exitCodes;

interface ErrorExtras {
  /** The way out, as one sentence. */
  hint?: string;
  /** A failed command's full output, or a list too long for the message. */
  details?: string;
}

/** A failure that lwt can explain. */
export class LwtError extends Error {
  readonly code: ErrorCode;
  readonly hint: string | undefined;
  readonly details: string | undefined;

  constructor(code: ErrorCode, message: string, extras: ErrorExtras = {}) {
    super(message);
    this.code = code;
    this.hint = extras.hint;
    this.details = extras.details;
  }
}

const systemHints: Record<string, string> = {
  ENOSPC: 'Free some disk space and try again.',
  EDQUOT: 'Free some disk space and try again.',
  EROFS: 'That location is read-only.',
  EACCES: 'Check the permissions of that path.',
  EPERM: 'Check the permissions of that path.',
  ENOENT: 'Check that the path exists.',
};

export function explainError(error: unknown): LwtError {
  if (error instanceof LwtError) return error;
  return new LwtError('failed', error instanceof Error ? error.message : String(error), {
    hint: systemHints[systemErrorCode(error) ?? ''] ?? 'Run again with --debug-log FILE to record details.',
  });
}

export function systemErrorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function isCancelled(error: unknown): boolean {
  return error instanceof LwtError && error.code === 'cancelled';
}
