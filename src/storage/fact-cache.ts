import { debug } from '../base/debug-log.ts';
import { readTextIfPresent } from '../base/paths.ts';
import { shortHash } from '../base/short-hash.ts';
import { writeAtomically } from './atomic-write.ts';
import { isRecord } from './stored-file.ts';

const VERSION = 1;
const MOST_FACTS = 6000;

/**
 * Answers that are keyed by object ids and so never go stale. The file is disposable: it takes no
 * lock, and when it is damaged or cannot be written the answers are simply computed again.
 */
export class FactCache {
  private readonly path: string;
  private facts = new Map<string, unknown>();
  private readonly inFlight = new Map<string, Promise<unknown>>();
  private hasNewFacts = false;
  private isFromNewerLwt = false;

  constructor(path: string) {
    this.path = path;
    try {
      const stored: unknown = JSON.parse(readTextIfPresent(path) ?? '{}');
      if (!isRecord(stored)) return;
      this.isFromNewerLwt = Number(stored.version) > VERSION;
      // The facts have many shapes, so a checksum stands in for looking at each.
      if (stored.version === VERSION && isRecord(stored.data) && stored.check === checksum(stored.data))
        this.facts = new Map(Object.entries(stored.data));
    } catch (error) {
      debug(error);
    }
  }

  peek<Fact>(key: string): Fact | undefined {
    return this.facts.get(key) as Fact | undefined;
  }

  set(key: string, fact: unknown): void {
    this.facts.set(key, fact);
    this.hasNewFacts = true;
    for (const oldest of this.facts.keys()) {
      if (this.facts.size <= MOST_FACTS) break;
      this.facts.delete(oldest);
    }
  }

  async recall<Fact>(key: string, compute: () => Promise<Fact>): Promise<Fact> {
    if (this.facts.has(key)) return this.facts.get(key) as Fact;
    const running = this.inFlight.get(key);
    if (running) return running as Promise<Fact>;
    const started = compute().finally(() => this.inFlight.delete(key));
    this.inFlight.set(key, started);
    const fact = await started;
    this.set(key, fact);
    return fact;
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
