// Commands for `git fast-import`.

const FIRST_COMMIT_AT = Math.floor(Date.now() / 1000) - 100 * 86_400;

export function changeCommand(path: string, text: string): string {
  return `M 100644 inline ${path}\n${data(`${text}\n`)}`;
}

/** `body` has the commit's parents, unless it follows the branch's last, and its changes. */
export function commitCommand(branch: string, mark: number, subject: string, body: string): string {
  return `commit refs/heads/${branch}\nmark :${mark}\ncommitter Benchmark <bench@example.invalid> ${FIRST_COMMIT_AT + mark * 60} +0000\n${data(subject)}${body}`;
}

function data(text: string): string {
  return `data ${text.length}\n${text}\n`;
}
