import { createHash } from 'node:crypto';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { inkTuning } from './build/ink-tuning.ts';
import { bundledLicences } from './build/licences.ts';
import { bundleOptions } from './build/options.ts';
import { startUpTuning } from './build/start-up-tuning.ts';
import { manPage } from './docs/man-page.ts';
import { projectRoot } from './project-root.ts';

async function bundle(external: string[]): Promise<{ code: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    ...bundleOptions,
    entryPoints: ['src/main.ts'],
    external,
    plugins: [startUpTuning(), inkTuning()],
    // The launcher evaluates the file as one function expression.
    banner: { js: '(function (module, require, __filename) {' },
    footer: { js: '})' },
    metafile: true,
    write: false,
  });
  // Pure ASCII can be read without decoding, and takes half the memory. What is left is in regular expressions.
  const asEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return {
    code: (outputFiles[0]?.text ?? '').replace(/[\x80-\uffff]/g, asEscape),
    inputs: Object.keys(metafile.inputs),
  };
}

const [main, withMcp] = await Promise.all([bundle(['*/mcp-server.ts']), bundle([])]);
const dist = join(projectRoot, 'dist');

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
writeFileSync(join(dist, 'main.cjs'), main.code);
writeFileSync(join(dist, 'mcp.cjs'), withMcp.code);
writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), bundledLicences(withMcp.inputs));
writeFileSync(join(dist, 'lwt.1'), await manPage());

await build({
  ...bundleOptions,
  entryPoints: ['src/launcher.ts'],
  outfile: join(dist, 'lwt.cjs'),
  banner: { js: '#!/usr/bin/env node' },
  define: {
    BUNDLE_ID: JSON.stringify(
      createHash('sha256').update(main.code).update(withMcp.code).digest('hex').slice(0, 16),
    ),
  },
});
chmodSync(join(dist, 'lwt.cjs'), 0o755);
