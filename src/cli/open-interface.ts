import { writeFileSync } from 'node:fs';
import { absolutePath } from '../base/paths.ts';
import type { CommandResult, Invocation } from './command.ts';
import { configRequest } from './open.ts';
import { printablePath, printMessage } from './output.ts';
import { hasShellIntegration, integrationHint, sendShellTo } from './shell/handoff.ts';

/** Runs the interface, and hands on the worktree that the user chose. */
export async function openInterface(invocation: Invocation, firstAction?: string): Promise<CommandResult> {
  const selectionFile = invocation.value('output-selection');
  const selectionPath = selectionFile && absolutePath(selectionFile);
  // Emptied first: quitting must not leave an earlier choice there, and a bad path should fail now.
  if (selectionPath) writeFileSync(selectionPath, '');
  const { runTui } = await import('../tui/run-tui.ts');
  const target = await runTui(invocation.value('repo'), configRequest(invocation), firstAction);
  if (!target) return {};
  sendShellTo(target);
  if (selectionPath) {
    writeFileSync(selectionPath, `${target.path}\n`);
    return {};
  }
  if (process.stdout.isTTY && hasShellIntegration) return {};
  if (process.stdout.isTTY) printMessage(integrationHint());
  return { text: printablePath(target.path) };
}
