import type { BuildOptions } from 'esbuild';
import { projectRoot } from '../project-root.ts';

export const bundleOptions = {
  absWorkingDir: projectRoot,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // Names stay, so that a debug log's stack can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 500,
  legalComments: 'none',
  logLevel: 'warning',
  define: {
    'process.env.NODE_ENV': '"production"',
    'process.env.DEV': '"false"',
    'import.meta.url': '__filename',
    'import.meta.resolve': 'undefined',
  },
  // A script run through `vm` has no module loader for import() to use.
  supported: { 'dynamic-import': false },
} satisfies BuildOptions;
