export type ColorDepth = 'none' | '16' | '256' | 'true';

export function detectColorDepth(env: NodeJS.ProcessEnv): ColorDepth {
  const term = env.TERM ?? '';
  if (env.NO_COLOR || term === 'dumb') return 'none';
  if (
    /^(truecolor|24bit)$/.test(env.COLORTERM ?? '') ||
    /direct|kitty|ghostty|wezterm|alacritty/.test(term)
  ) {
    return 'true';
  }
  return term.includes('256') ? '256' : '16';
}

/** Whether the background is light, by the variable that some terminals set. */
export function backgroundFromEnvironment(env: NodeJS.ProcessEnv): boolean | undefined {
  const index = /;(\d+)$/.exec(env.COLORFGBG ?? '')?.[1];
  return index === undefined ? undefined : index === '7' || Number(index) > 8;
}
