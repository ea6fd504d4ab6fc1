import { promises as fs } from 'node:fs';
import { readTextIfPresent } from '../base/paths.ts';

/** Each takes about a kilobyte and a half. */
const MOST_WATCHES = 16_000;
/** Editors and development servers need the rest. */
const SHARE_OF_WATCHES = 0.25;

/** NFS, three kinds of SMB, 9P, Ceph, two kinds of AFS, VirtualBox and FUSE, as Linux numbers them. */
const REMOTE_FILESYSTEMS = [
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x00c36400, 0x5346414f, 0x6b414653, 0x786f4256,
  0x65735546,
];

/** How many folders lwt may watch. */
export function watchAllowance(): number {
  const limits = ['/proc/sys/fs/inotify/max_user_watches', '/proc/sys/user/max_inotify_watches']
    .map((file) => Number(readTextIfPresent(file)) * SHARE_OF_WATCHES)
    .filter((limit) => !Number.isNaN(limit));
  return Math.floor(Math.min(MOST_WATCHES, ...limits));
}

/** On these, a change that another machine makes raises no event. */
export async function isOnRemoteDisk(path: string): Promise<boolean> {
  return process.platform === 'linux' && REMOTE_FILESYSTEMS.includes((await fs.statfs(path)).type >>> 0);
}
