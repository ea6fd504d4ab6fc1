export interface Baseline {
  /** `node -e 0`. */
  n: number;
  /** `git status` over every worktree, four at a time. */
  g: number;
}

export interface TimeBesideN {
  ms: number;
  n: number;
}

/** A limit in multiples of the baselines, or in the figure's own unit. */
export interface Limit {
  n?: number;
  g?: number;
  fixed?: number;
}

/** Prints each figure beside its limits as a Markdown table, and remembers whether any was missed. */
export class Report {
  hasMiss = false;
  private baseline: Baseline = { n: 0, g: 0 };

  section(title: string, baseline: Baseline): void {
    this.baseline = baseline;
    console.log(`\n### ${title}\n\nN = ${baseline.n.toFixed(1)} ms, G = ${baseline.g.toFixed(0)} ms\n`);
    console.log('| What | Measured | Must reach | Aim | Result |\n|---|---|---|---|---|');
  }

  add(what: string, measured: number, must: Limit, aim: Limit, unit = 'ms'): void {
    const result = measured <= this.value(aim) ? 'at aim' : measured <= this.value(must) ? 'holds' : 'MISSED';
    this.hasMiss ||= result === 'MISSED';
    const relative = must.g
      ? ` (${(measured / this.baseline.g).toFixed(2)} G)`
      : must.n
        ? ` (${(measured / this.baseline.n).toFixed(2)} N)`
        : '';
    console.log(
      `| ${what} | ${round(measured)} ${unit}${relative} | ${this.describe(must, unit)} | ${this.describe(aim, unit)} | ${result} |`,
    );
  }

  /** As `add`, against an N that was measured in turn with this figure. */
  addBeside(what: string, { ms, n }: TimeBesideN, must: Limit, aim: Limit): void {
    const usual = this.baseline;
    this.baseline = { ...usual, n };
    this.add(what, ms, must, aim);
    this.baseline = usual;
  }

  /** A figure for comparison, with no limit. */
  compare(what: string, measured: number): void {
    console.log(`| ${what} | ${round(measured)} ms (${(measured / this.baseline.g).toFixed(2)} G) | | | |`);
  }

  private value({ n = 0, g = 0, fixed = 0 }: Limit): number {
    return n * this.baseline.n + g * this.baseline.g + fixed;
  }

  private describe(limit: Limit, unit: string): string {
    const formula = [limit.n && `${limit.n} N`, limit.g && `${limit.g} G`].filter(Boolean).join(' + ');
    return `${formula && `${formula} = `}${round(this.value(limit))} ${unit}`;
  }
}

function round(value: number): number {
  return Number(value.toFixed(value < 20 ? 1 : 0));
}
