import type { ReactElement } from 'react';
import { memo } from 'react';
import { useBanner } from '../hooks/use-banner.ts';
import type { Style } from '../src/terminal/line.ts';
import { fit, lineWidth, restyle, span, truncate } from '../src/terminal/line.ts';
import { Lines } from './Lines.tsx';

const STYLE: Style = { color: 'warning', inverse: true };

export const Banner = memo(function Banner(): ReactElement | null {
  const { size, text } = useBanner();
  if (!text) return null;
  const next = [span(` · ${text.next} `, { bold: true })];
  const line = [...truncate([span(` ${text.what}`)], size.columns - lineWidth(next)), ...next];
  return <Lines left={0} top={size.rows - 2} lines={[restyle(fit(line, size.columns), STYLE)]} />;
});
