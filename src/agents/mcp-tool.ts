import { z } from 'zod';
import type { Workspace } from '../operations/repository/workspace.ts';
import type { Ui } from '../operations/ui.ts';

export interface Tool<Shape extends z.ZodRawShape = z.ZodRawShape> {
  name: string;
  description: string;
  effect: 'reads' | 'adds' | 'destroys';
  input: Shape;
  /** It reaches a remote. */
  isOnline?: boolean;
  run(input: z.infer<z.ZodObject<Shape>>, workspace: Workspace, ui: Ui): Promise<unknown>;
}

export const worktreeName = z
  .string()
  .optional()
  .describe("A worktree's name, branch or path; the current one when left out");

export function tool<Shape extends z.ZodRawShape>(definition: Tool<Shape>): Tool {
  return definition as unknown as Tool;
}
