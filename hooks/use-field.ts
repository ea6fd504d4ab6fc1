import { fieldId, fieldText } from '../src/store/selectors/field.ts';
import type { EditedText } from '../src/terminal/text-editing.ts';
import { useSelected } from './use-selected.ts';
/** The field that has the keys. `identity` changes whenever lwt, and not the typist, has changed it. */
export function useField(): EditedText & { identity: string } {
  return useSelected((state) => ({
    text: '',
    cursor: 0,
    ...fieldText(state),
    identity: `${fieldId(state)} ${state.fieldRevision}`,
  }));
}
