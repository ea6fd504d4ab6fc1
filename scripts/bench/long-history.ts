import { changeCommand, commitCommand } from './import-stream.ts';

const SHAPE = { commits: 82_000, files: 5000, oldestFork: 1600, mostTopicCommits: 19, linesPerFile: 150 };

/** The shape of git's own repository: a long history full of merges, and topics that fork far back in it. */
export function longHistory(branches: readonly string[]): string {
  let seed = 1;
  const random = (below: number): number => {
    seed = (Math.imul(seed, 1_103_515_245) + 12_345) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
  const pathOf = (file: number): string =>
    file % 10 === 0 ? `file-${file}.c` : `part-${file % 20}/area-${file % 220}/file-${file}.c`;
  const content = (file: number, edits: Record<number, string> = {}): string =>
    Array.from(
      { length: SHAPE.linesPerFile },
      (_, line) => edits[line] ?? `int value_${file}_${line} = ${line};`,
    ).join('\n');
  // A few files get most of the changes.
  const edit = (state: Map<number, Record<number, string>>, text: string): string => {
    const file = random(1 + random(1 + random(SHAPE.files)));
    state.set(file, { ...state.get(file), [random(SHAPE.linesPerFile / 6) * 6]: text });
    return changeCommand(pathOf(file), content(file, state.get(file)));
  };
  const forks = branches.map(() => SHAPE.commits - 1 - random(1 + random(SHAPE.oldestFork)));
  const edits = new Map<number, Record<number, string>>();
  const stream = [
    commitCommand(
      'main',
      1,
      'Add the files',
      Array.from({ length: SHAPE.files }, (_, file) => changeCommand(pathOf(file), content(file))).join(''),
    ),
  ];
  let topicMark = SHAPE.commits;
  for (let mark = 2; mark <= SHAPE.commits; mark++) {
    const merged = mark % 4 === 0 ? `merge :${mark - 3}\n` : '';
    const isRecent = mark > SHAPE.commits - SHAPE.oldestFork;
    const changes = isRecent ? edit(edits, `main ${mark}`) + edit(edits, `main ${mark}`) : '';
    stream.push(commitCommand('main', mark, `Change ${mark}`, merged + changes));
    for (const branch of branches.filter((_, index) => forks[index] === mark)) {
      const own = new Map(edits);
      for (
        let left = 1 + random(1 + random(SHAPE.mostTopicCommits)), from = `from :${mark}\n`;
        left > 0;
        left--, from = ''
      )
        stream.push(
          commitCommand(
            branch,
            ++topicMark,
            `Work on ${branch}`,
            from + edit(own, branch) + edit(own, branch),
          ),
        );
    }
  }
  return stream.join('');
}
