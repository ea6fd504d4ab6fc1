export interface Ticket {
  number: number;
  /** Jira's name for it, such as `SHOP-12`. */
  key?: string;
  /** Untrusted text, as is the body. */
  title: string;
  body: string;
  url: string;
  /** The login of whoever opened it. */
  author?: string;
}

export interface Issue extends Ticket {
  status: string;
  assignee?: string;
}

export interface LabelledIssue extends Issue {
  labels: string[];
}

export interface Board {
  title: string;
  columns: { name: string; issues: Issue[] }[];
}

/** Where work comes from. An `id` is a number, or Jira's key. */
export interface Tracker {
  pageOf(id: string): string;
  openIssues(): Promise<Issue[]>;
  issue(id: string): Promise<Issue>;
  createIssue(title: string, body: string, type?: string): Promise<Pick<Ticket, 'number' | 'key' | 'url'>>;
  /** `stages` are all the statuses that lwt moves issues to. Where a status is a label, it replaces the others. */
  moveIssue(id: string, status: string, stages: readonly string[]): Promise<void>;
  board(stages: readonly string[]): Promise<Board>;
}

export function idOf({ key, number }: Pick<Ticket, 'key' | 'number'>): string {
  return key ?? String(number);
}

export function shownId({ key, number }: Pick<Ticket, 'key' | 'number'>): string {
  return key ?? `#${number}`;
}

/** A forge's issues are open or closed. Any other status is a label. */
export function builtInStatus(status: string): 'open' | 'closed' | undefined {
  return (['open', 'closed'] as const).find((each) => each === status.toLowerCase());
}

/** A column for each stage's label, after one for the issues that have none. */
export function boardByLabel(issues: readonly LabelledIssue[], stages: readonly string[]): Board {
  const names = ['Open', ...stages.filter((stage) => !builtInStatus(stage))];
  const stageOf = ({ labels }: { labels: string[] }): string =>
    names.findLast((name) => labels.some((label) => label.toLowerCase() === name.toLowerCase())) ?? 'Open';
  return {
    title: 'Open issues',
    columns: names.map((name) => ({
      name,
      issues: issues.filter((issue) => stageOf(issue) === name).map((issue) => ({ ...issue, status: name })),
    })),
  };
}
