// Code points of Nerd Fonts version 3.
export const NERD_ICONS = {
  main: '\uf015',
  worktree: '\ue725',
  folder: '\uf07b',
  openFolder: '\uf07c',
  file: '\uf15b',
};

const BY_EXTENSION: Record<string, string> = {
  c: '\ue61e',
  cpp: '\ue61d',
  css: '\ue749',
  go: '\ue627',
  html: '\ue736',
  java: '\ue738',
  js: '\ue74e',
  json: '\ue60b',
  jsx: '\ue7ba',
  lock: '\uf023',
  md: '\ue73e',
  png: '\uf1c5',
  py: '\ue73c',
  rb: '\ue739',
  rs: '\ue7a8',
  sh: '\uf489',
  ts: '\ue628',
  tsx: '\ue7ba',
  toml: '\ue615',
  yaml: '\ue615',
  yml: '\ue615',
};

export function fileIcon(name: string): string {
  const extension = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  return (Object.hasOwn(BY_EXTENSION, extension) && BY_EXTENSION[extension]) || NERD_ICONS.file;
}
