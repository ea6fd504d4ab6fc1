import type { Verdict } from '../operations/radar/scan.ts';
import { type Span, span } from '../terminal/line.ts';

export const FINDINGS: Record<keyof Verdict, { mark: Span; title: string }> = {
  conflicts: { mark: span('✗', { color: 'error', bold: true }), title: 'Would conflict' },
  unknown: { mark: span('?', { color: 'warning', bold: true }), title: 'Not known until it is synced' },
  overlaps: { mark: span('~', { color: 'warning' }), title: 'Same file, merges cleanly' },
};
