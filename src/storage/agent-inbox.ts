import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

// One file for each message, in git's folder for the worktree, so that they go to the trash with it.

export interface QueuedMessage {
  text: string;
  /** The worktree whose agent wrote it. Absent when the user did. */
  from?: string;
  /** The session that it is meant for, while that lasts. */
  session?: string;
}

const VERSION = 1;
let serial = 0;

export function queueMessage(adminDir: string, message: QueuedMessage): void {
  const path = join(inboxOf(adminDir), `${Date.now()}-${process.pid}-${String(serial++).padStart(6, '0')}`);
  mkdirSync(inboxOf(adminDir), { recursive: true });
  writeFileSync(path, JSON.stringify({ version: VERSION, data: message }), { mode: 0o600 });
  renameSync(path, `${path}.json`);
}

/** Oldest first. */
export function queuedMessages(adminDir: string): (QueuedMessage & { file: string })[] {
  const names = existsSync(inboxOf(adminDir)) ? readdirSync(inboxOf(adminDir)) : [];
  return names
    .filter((name) => name.endsWith('.json'))
    .sort()
    .flatMap((name) => {
      const file = join(inboxOf(adminDir), name);
      try {
        const { version, data } = JSON.parse(readFileSync(file, 'utf8')) as {
          version: number;
          data: QueuedMessage;
        };
        return version === VERSION && typeof data.text === 'string' ? { ...data, file } : [];
      } catch {
        return [];
      }
    });
}

/** Of several that take at once, only one gets each message. */
export function takeMessages(
  adminDir: string,
  isWanted: (message: QueuedMessage) => boolean,
): QueuedMessage[] {
  return queuedMessages(adminDir).flatMap(({ file, ...message }) => {
    if (!isWanted(message)) return [];
    try {
      unlinkSync(file);
      return message;
    } catch {
      return [];
    }
  });
}

/** Held while text is on its way into a pane. */
export function deliveryLock(adminDir: string): string {
  return join(adminDir, 'lwt-inbox.lock');
}

function inboxOf(adminDir: string): string {
  return join(adminDir, 'lwt-inbox');
}
