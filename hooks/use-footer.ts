import type { FooterLayout } from '../src/store/selectors/footer.ts';
import { footerLayout } from '../src/store/selectors/footer.ts';
import { useSelected } from './use-selected.ts';
export function useFooter(): FooterLayout {
  return useSelected(footerLayout);
}
