import { LEGEND, SCOPE_TITLES } from '../../src/actions/screen/help.ts';
import { builtInActions } from '../../src/actions/table.ts';
import { code, GENERATED_NOTE, page, table } from './markdown.ts';

export function keysPage(): string {
  const sections = Object.entries(SCOPE_TITLES).flatMap(([scope, title]) => {
    const rows = builtInActions
      .filter((action) => action.scope === scope)
      .map(({ keys, title: does, id }) => [keys.map(code).join(' ') || 'palette', does, code(id)]);
    return rows.length > 0 ? [`## ${title}`, table(['Keys', 'Does', 'Action id'], rows)] : [];
  });
  return page(
    '# Keys',
    GENERATED_NOTE,
    '`?` shows the same list inside lwt. A key of the focused pane wins over a key of every pane.',
    ...sections,
    '## Marks',
    table(
      ['Mark', 'Means'],
      LEGEND.map(([mark, meaning]) => [code(mark), meaning]),
    ),
  );
}
