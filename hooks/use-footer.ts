import { keyLabel } from '../src/format/key-labels.ts';
import { activeListId, activeScopes, workingKeys } from '../src/store/bindings.ts';
import { topDialog } from '../src/store/dialogs.ts';
import { listState } from '../src/store/lists.ts';
import type { Message } from '../src/store/state.ts';
import type { Size } from '../src/terminal/terminal.ts';
import { useSelected } from './use-selected.ts';
export interface KeyHint {
  key: string;
  label: string;
}

export interface FooterView {
  size: Size;
  /** A question has come up by itself, and ignores keys for a moment. */
  isHoldingKeys: boolean;
  /** The filter or search that is being typed. */
  field: { kind: 'filter' | 'search'; value: string; revision: number } | undefined;
  message: Message | undefined;
  /** Of the keys that work here, those of the narrowest scope first. */
  hints: KeyHint[];
  constantHints: KeyHint[];
  messagesHint: KeyHint[];
}

const MENU_HINTS = [
  { key: 'j/k', label: 'move' },
  { key: 'enter', label: 'choose' },
];

export function useFooter(): FooterView {
  return useSelected((state) => {
    const scopes = activeScopes(state);
    const list = listState(state, activeListId(state));
    const keys = workingKeys(state);
    const hint = (id: string, label: string): KeyHint[] => {
      const key = keys.get(id);
      return key ? [{ key: keyLabel(key), label }] : [];
    };
    const offered = scopes.flatMap((scope) =>
      state.bindings.filter(
        (binding) =>
          binding.scope === scope && binding.hint && keys.has(binding.id) && !binding.whyDisabled?.(state),
      ),
    );
    const labels = new Map(offered.map(({ id, hint: label = '' }) => [id, label]));
    return {
      size: state.size,
      isHoldingKeys: state.unseenDialogId !== undefined && state.unseenDialogId === topDialog(state)?.id,
      field:
        list.editing && scopes[0] === list.editing
          ? { kind: list.editing, value: list[list.editing], revision: state.fieldRevision }
          : undefined,
      message: state.shownMessage,
      hints: [
        ...(scopes[0] === 'menu' ? MENU_HINTS : []),
        ...[...labels].flatMap(([id, label]) => hint(id, label)),
      ],
      constantHints: [
        ...hint('app-palette', 'palette'),
        ...hint('settings-help', 'help'),
        ...hint('app-quit', 'quit'),
      ],
      messagesHint: hint('settings-messages', 'more'),
    };
  });
}
