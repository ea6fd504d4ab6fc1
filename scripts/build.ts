import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { inkTuning } from './build/ink-tuning.ts';
import { SEPARATE_LIBRARIES, separateLibraries, separateWarning } from './build/libraries.ts';
import { bundledLicences } from './build/licences.ts';
import { bundleOptions } from './build/options.ts';
import { sharedReact, silentDebug, startUpTuning } from './build/start-up-tuning.ts';
import { manPage } from './docs/man-page.ts';
import { projectRoot } from './project-root.ts';

interface Bundle {
  name: string;
  code: string;
  inputs: string[];
}

async function bundle(name: string, entry: string, options: BuildOptions): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    ...bundleOptions,
    ...options,
    entryPoints: [entry],
    // src/code-cache.ts evaluates the file as one function expression.
    banner: { js: '(function (module, exports, require, __filename) {' },
    footer: { js: '})' },
    metafile: true,
    write: false,
  });
  // Pure ASCII can be read without decoding, and takes half the memory. What is left is in regular expressions.
  const asEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return {
    name,
    code: (outputFiles[0]?.text ?? '').replace(/[\x80-\uffff]/g, asEscape),
    inputs: Object.keys(metafile.inputs),
  };
}

const programPlugins = (): BuildOptions['plugins'] => [
  separateLibraries(),
  silentDebug(),
  sharedReact(),
  startUpTuning(),
  inkTuning(),
];
const bundles = await Promise.all([
  bundle('main', 'src/main.ts', { plugins: programPlugins(), external: ['*/mcp-server.ts'] }),
  bundle('mcp', 'src/main.ts', { plugins: programPlugins() }),
  bundle('hook', 'src/agents/hook.ts', { plugins: [separateLibraries(), separateWarning()] }),
  bundle('conflict-warning', 'src/agents/conflict-warning.ts', {
    plugins: [separateLibraries(), silentDebug()],
  }),
  ...SEPARATE_LIBRARIES.map((name) => bundle(name, name, { plugins: [separateLibraries()] })),
]);
const dist = join(projectRoot, 'dist');

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const { name, code } of bundles) writeFileSync(join(dist, `${name}.cjs`), code);
writeFileSync(
  join(dist, 'THIRD-PARTY-LICENSES.txt'),
  bundledLicences(bundles.flatMap(({ inputs }) => inputs)),
);
writeFileSync(join(dist, 'lwt.1'), await manPage());

await build({
  ...bundleOptions,
  entryPoints: ['src/bin.ts'],
  outfile: join(dist, 'lwt.cjs'),
  banner: { js: '#!/usr/bin/env node' },
  define: {
    BUNDLE_ID: JSON.stringify(
      createHash('sha256')
        .update(bundles.map(({ code }) => code).join())
        .digest('hex')
        .slice(0, 16),
    ),
  },
});
chmodSync(join(dist, 'lwt.cjs'), 0o755);
