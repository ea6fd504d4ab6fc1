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
