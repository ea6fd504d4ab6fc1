import type { Plugin } from 'esbuild';

/** The first frame needs none of these. Each gets a bundle of its own, which is read on first use. */
export const SEPARATE_LIBRARIES = [
  'chokidar',
  'commander',
  'execa',
  'lowlight',
  'picomatch',
  'tinyglobby',
  'yaml',
];

export function separateLibraries(): Plugin {
  return {
    name: 'separate-libraries',
    setup(build) {
      build.onResolve({ filter: new RegExp(`^(${SEPARATE_LIBRARIES.join('|')})$`) }, ({ path, kind }) =>
        kind === 'entry-point' ? undefined : { path: `./${path}`, external: true },
      );
    },
  };
}

/** Few of the hook's runs need it. In a bundle of its own, it also gets a code cache of its own. */
export function separateWarning(): Plugin {
  return {
    name: 'separate-warning',
    setup(build) {
      build.onResolve({ filter: /\/conflict-warning\.ts$/ }, () => ({
        path: './conflict-warning',
        external: true,
      }));
    },
  };
}
