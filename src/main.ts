import { debug } from './base/debug-log.ts';
import { currentFolder, nearestExistingFolder } from './base/paths.ts';
import { flushOutput, printFailure, printMessage } from './cli/output.ts';
import { runCli } from './cli/run-cli.ts';
import { rescueShell } from './cli/shell/handoff.ts';
import { stopAllGit } from './git/run.ts';

export async function main(argv: string[]): Promise<void> {
  const ownArguments = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const wantsJson = ownArguments.includes('--json');
  // Libraries ask for the working directory, and fail when it has been deleted.
  const folder = nearestExistingFolder(currentFolder());
  if (folder !== currentFolder()) process.chdir(folder);
  process.on('exit', stopAllGit);
  process.on('uncaughtException', (error) => {
    debug(error);
    // Printed last, when the terminal has been restored and the message can stay on screen.
    process.on('exit', () => printFailure(error, wantsJson));
    process.exit(1);
  });
  const exitCode = await runCli(argv).catch((error: unknown) => printFailure(error, wantsJson));
  const advice = rescueShell();
  if (advice) printMessage(advice);
  await flushOutput();
  process.exit(exitCode);
}
