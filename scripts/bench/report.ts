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

  add(what: string, measured: number, must: Limit, aim: Limit, unit = 'ms', baseline = this.baseline): void {
    const result =
      measured <= amountOf(aim, baseline)
        ? 'at aim'
        : measured <= amountOf(must, baseline)
          ? 'holds'
          : 'MISSED';
    this.hasMiss ||= result === 'MISSED';
    const relative = must.g
      ? ` (${(measured / baseline.g).toFixed(2)} G)`
      : must.n
        ? ` (${(measured / baseline.n).toFixed(2)} N)`
        : '';
    console.log(
      `| ${what} | ${round(measured)} ${unit}${relative} | ${describe(must, unit, baseline)} | ${describe(aim, unit, baseline)} | ${result} |`,
    );
  }

  /** As `add`, against an N that was measured in turn with this figure. */
  addBeside(what: string, { ms, n }: TimeBesideN, must: Limit, aim: Limit): void {
    this.add(what, ms, must, aim, 'ms', { ...this.baseline, n });
  }

  /** A figure for comparison, with no limit. */
  compare(what: string, measured: number): void {
    console.log(`| ${what} | ${round(measured)} ms (${(measured / this.baseline.g).toFixed(2)} G) | | | |`);
  }
}

function amountOf({ n = 0, g = 0, fixed = 0 }: Limit, baseline: Baseline): number {
  return n * baseline.n + g * baseline.g + fixed;
}

function describe(limit: Limit, unit: string, baseline: Baseline): string {
  const formula = [limit.n && `${limit.n} N`, limit.g && `${limit.g} G`].filter(Boolean).join(' + ');
  return `${formula && `${formula} = `}${round(amountOf(limit, baseline))} ${unit}`;
}

function round(value: number): number {
  return Number(value.toFixed(value < 20 ? 1 : 0));
}
