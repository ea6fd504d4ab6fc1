import type { FilePatch, Hunk } from './patch.ts';

/** Some changed lines of one file: for each hunk, positions in its `lines`. */
export type LineChoice = ReadonlyMap<Hunk, ReadonlySet<number>>;

interface TextLine {
  text: string;
  hasNewline: boolean;
}

const NO_NEWLINE = '\\ No newline at end of file';

export function wholeHunks(hunks: readonly Hunk[]): LineChoice {
  return new Map(hunks.map((hunk) => [hunk, new Set(hunk.lines.keys())]));
}

export function isWholeFile({ hunks }: FilePatch, choice: LineChoice): boolean {
  return hunks.every((hunk) =>
    hunk.lines.every((line, at) => !/^[-+]/.test(line) || choice.get(hunk)?.has(at)),
  );
}

/**
 * A patch that makes only the chosen changes, or with `isReverse` takes only those back. Each hunk replaces all of
 * its lines, so git checks every one of them, and it needs `--unidiff-zero`.
 */
export function linePatch(file: FilePatch, choice: LineChoice, isReverse: boolean): Buffer {
  const name = [...Buffer.from(file.path)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const isNew = file.change === (isReverse ? 'deleted' : 'added');
  const lines = [
    `diff --git "a/${name}" "b/${name}"`,
    ...(isNew ? [`new file mode ${file.newMode ?? file.oldMode}`, '--- /dev/null'] : [`--- "a/${name}"`]),
    `+++ "b/${name}"`,
  ];
  let growth = 0;
  for (const hunk of file.hunks) {
    const chosen = choice.get(hunk);
    if (!chosen) continue;
    const { before, after } = applyChoice(hunk, chosen, isReverse);
    const start = isReverse ? hunk.newStart : hunk.oldStart;
    // Git begins its search at the second start, so that one counts the earlier hunks of this patch.
    lines.push(
      `@@ -${start},${before.length} +${after.length > 0 ? Math.max(1, start + growth) : 0},${after.length} @@`,
    );
    for (const [sign, side] of [
      ['-', before],
      ['+', after],
    ] as const)
      for (const { text, hasNewline } of side) lines.push(sign + text, ...(hasNewline ? [] : [NO_NEWLINE]));
    growth += after.length - before.length;
  }
  return Buffer.from(`${lines.join('\n')}\n`, 'latin1');
}

function applyChoice(
  { lines }: Hunk,
  chosen: ReadonlySet<number>,
  isReverse: boolean,
): { before: TextLine[]; after: TextLine[] } {
  const [before, after]: [TextLine[], TextLine[]] = [[], []];
  let block: { line: TextLine; isPresent: boolean; isChosen: boolean }[] = [];
  const endBlock = (): void => {
    const present = block.filter(({ isPresent }) => isPresent);
    const arriving = block
      .filter(({ isPresent, isChosen }) => !isPresent && isChosen)
      .map(({ line }) => line);
    // What arrives takes the place of what leaves. If nothing leaves, it stands where the diff shows it.
    const lastLeaving = present.findLastIndex(({ isChosen }) => isChosen);
    const place = lastLeaving !== -1 ? lastLeaving : isReverse ? 0 : present.length;
    for (let at = 0; at <= present.length; at++) {
      if (at === place) for (const line of arriving) after.push(line);
      const each = present[at];
      if (each && !each.isChosen) after.push(each.line);
    }
    block = [];
  };
  for (const [at, raw] of lines.entries()) {
    if (raw[0] === '\\') continue;
    const line = { text: raw.slice(1), hasNewline: lines[at + 1]?.[0] !== '\\' };
    const isPresent = raw[0] !== (isReverse ? '-' : '+');
    if (isPresent) before.push(line);
    if (raw[0] !== ' ') block.push({ line, isPresent, isChosen: chosen.has(at) });
    else {
      endBlock();
      after.push(line);
    }
  }
  endBlock();
  // A last line without a newline needs one when it is no longer the last.
  const ending = before.concat(after).some(({ text }) => text.endsWith('\r')) ? '\r' : '';
  const closed = after.map((line, at) =>
    line.hasNewline || at === after.length - 1 ? line : { text: line.text + ending, hasNewline: true },
  );
  return { before, after: closed };
}
