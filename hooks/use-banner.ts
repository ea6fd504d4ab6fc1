import { bannerText } from '../src/store/selectors/banner.ts';
import type { Size } from '../src/terminal/terminal.ts';
import { useSelected } from './use-selected.ts';
export function useBanner(): { size: Size; text: ReturnType<typeof bannerText> } {
  return useSelected((state) => ({ size: state.size, text: bannerText(state) }));
}
