/** What was typed for actions that have not succeeded, by the title of the dialog. */
const drafts = new Map<string, { text: string; serial: number }>();
let serial = 0;

export function keepDraft(title: string, text: string): void {
  drafts.set(title, { text, serial: ++serial });
}

/** A draft is offered once, so that closing the dialog gets rid of it. */
export function takeDraft(title: string): string | undefined {
  const { text } = drafts.get(title) ?? {};
  drafts.delete(title);
  return text;
}

/** Call as an action starts. The result forgets what has been typed since, and is for when it has succeeded. */
export function watchDrafts(): () => void {
  const start = serial;
  return () => {
    for (const [title, draft] of drafts) if (draft.serial > start) drafts.delete(title);
  };
}
