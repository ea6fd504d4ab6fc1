import { debug } from '../base/debug-log.ts';
import { startDetached } from './process.ts';

/** Leaves work that may take long to another lwt, which goes on after this one has ended. */
export async function startLwt(args: readonly string[], cwd?: string): Promise<void> {
  await startDetached([process.execPath, process.argv[1] ?? '', ...args], { cwd }).catch(debug);
}
