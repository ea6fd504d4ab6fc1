import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { shortHash } from '../base/short-hash.ts';
import { writeAtomically } from './atomic-write.ts';
import { isRecord } from './stored-file.ts';

const VERSION = 1;
const MOST_FACTS = 4000;

/**
 * Answers that are keyed by object ids and so never go stale. The file is disposable: it takes no
 * lock, and when it is damaged or cannot be written the answers are simply computed again.
 */
export class FactCache {
  private readonly path: string;
  private loaded: Map<string, unknown> | undefined;
  private readonly inFlight = new Map<string, Promise<unknown>>();
  private hasNewFacts = false;
  private isFromNewerLwt = false;

  constructor(path: string) {
    this.path = path;
  }

  private get facts(): Map<string, unknown> {
    this.loaded ??= new Map(Object.entries(this.read()));
    return this.loaded;
  }

  private read(): Record<string, unknown> {
    try {
      const stored: unknown = JSON.parse(readTextIfPresent(this.path) ?? '{}');
      if (!isRecord(stored)) return {};
      this.isFromNewerLwt = Number(stored.version) > VERSION;
      // The facts have many shapes, so a checksum stands in for looking at each.
      if (stored.version === VERSION && isRecord(stored.data) && stored.check === checksum(stored.data))
        return stored.data;
    } catch (error) {
      debug(error);
    }
    return {};
  }

  peek<Fact>(key: string): Fact | undefined {
    return this.facts.get(key) as Fact | undefined;
  }

  peekEach<Fact>(question: string, subjects: readonly string[]): Map<string, Fact> {
    const answers = new Map<string, Fact>();
    for (const subject of subjects) {
      const fact = this.peek<Fact>(`${question} ${subject}`);
      if (fact !== undefined) answers.set(subject, fact);
    }
    return answers;
  }

  set(key: string, fact: unknown): void {
    this.facts.set(key, fact);
    this.hasNewFacts = true;
    for (const oldest of this.facts.keys()) {
      if (this.facts.size <= MOST_FACTS) break;
      this.facts.delete(oldest);
    }
  }

  /** The answers to one question about several things. Those that are not known yet are asked for together. */
  async recallEach<Fact>(
    question: string,
    subjects: readonly string[],
    ask: (unknown: string[]) => Promise<ReadonlyMap<string, Fact>>,
  ): Promise<Map<string, Fact>> {
    while (this.inFlight.has(question)) await this.inFlight.get(question);
    const answers = this.peekEach<Fact>(question, subjects);
    const unknown = [...new Set(subjects)].filter((subject) => !answers.has(subject));
    if (unknown.length === 0) return answers;
    const asking = ask(unknown).then((found) => {
      for (const [subject, fact] of found) this.set(`${question} ${subject}`, fact);
      return new Map([...answers, ...found]);
    });
    const release = (): boolean => this.inFlight.delete(question);
    this.inFlight.set(question, asking.then(release, release));
    return asking;
  }

  save(): void {
    if (!this.hasNewFacts || this.isFromNewerLwt) return;
    this.hasNewFacts = false;
    try {
      const data = Object.fromEntries(this.facts);
      writeAtomically(this.path, JSON.stringify({ version: VERSION, data, check: checksum(data) }));
    } catch (error) {
      debug(error);
    }
  }
}

function checksum(data: unknown): string {
  return shortHash(JSON.stringify(data));
}
