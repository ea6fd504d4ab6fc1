import { type Bench, hasEveryStatus, hasNames, launch, timeBesideN } from './bench.ts';
import { median, sample } from './statistics.ts';

export async function measureFirstFrame(bench: Bench, slack = 1): Promise<void> {
  const time = await timeBesideN(bench, async () => {
    const screen = launch(bench);
    const shownAt = await screen.waitFor(hasNames);
    await screen.quit();
    return shownAt - screen.startedAt;
  });
  bench.report.addBeside('Start → names on screen', time, { n: 4 * slack }, { n: 2 * slack });
}

export async function measureEveryStatus(bench: Bench): Promise<void> {
  const times = await sample(8, async () => {
    const screen = launch(bench);
    const knownAt = await screen.waitFor(hasEveryStatus);
    await screen.quit();
    return knownAt - screen.startedAt;
  });
  bench.report.add("Start → every row's status", median(times.slice(1)), { n: 5, g: 1.5 }, { n: 2, g: 1 });
}
