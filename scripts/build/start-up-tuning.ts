import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Plugin } from 'esbuild';

/** simple-git builds several `debug` loggers per command, and `DEBUG=*` would have them write over the screen. */
const SILENT_DEBUG = `
  const create = (namespace) => Object.assign(() => {}, { namespace, enabled: false, extend: create });
  module.exports = Object.assign(create, { formatters: {} });`;

const CLOCK = 'const performance = { now: () => process.uptime() * 1000 };';
/** lwt restores the terminal itself, however it ends. */
const NO_EXIT_HANDLER = 'const signalExit = () => () => {};';

const RESOLVERS =
  '((own) => Object.assign(own, { promise: new Promise((resolve, reject) => Object.assign(own, { resolve, reject })) }))({})';

type Edit = [file: RegExp, text: RegExp, replacement: string];

const inkFiles = (...names: string[]): RegExp[] => names.map((name) => new RegExp(`ink/build/${name}\\.js$`));

/** Source edits to dependencies, as file, text and replacement. The build fails when the file or the text is gone. */
const EDITS: Edit[] = [
  // The developer tools are loaded with top-level await, which a plain script cannot hold.
  [/ink\/build\/reconciler\.js$/, /await (import\('.\/devtools.js'\)|loadPackageJson\(\))/g, '({})'],
  // The first use of `performance` loads nine of Node's modules.
  [/scheduler\.production\.js$/, /^"use strict";/gm, `"use strict"; ${CLOCK}`],
  [/ink\/build\/ink\.js$/, /^import signalExit from 'signal-exit';/gm, `${CLOCK} ${NO_EXIT_HANDLER}`],
  // Ink declares Node 22, and Node 20 lacks this.
  [/ink\/build\/ink\.js$/, /Promise\.withResolvers\(\)/g, RESOLVERS],
  // lwt owns the cursor too.
  ...inkFiles('log-update', 'components/App').map(
    (file): Edit => [
      file,
      /^import cliCursor from 'cli-cursor';/gm,
      'const cliCursor = { show() {}, hide() {} };',
    ],
  ),
  // Importing it copies each of its properties.
  ...inkFiles(
    'ink',
    'render',
    ...['App', 'StdinContext', 'StdoutContext', 'StderrContext'].map((name) => `components/${name}`),
  ).map((file): Edit => [file, /^import process from 'node:process';/gm, '']),
  // Text without a colour need not load chalk.
  [/ink\/build\/components\/Text\.js$/, /text = colorize\(text, (\w+)/g, 'if ($1) $&'],
  // Yoga fetches its own embedded WebAssembly, and loading Node's HTTP client for that takes 40 ms.
  [/yoga-wasm-base64-esm\.js$/, /"function"!=typeof fetch/g, 'true'],
  [
    /yoga-wasm-base64-esm\.js$/,
    /var b=xa\(a\.slice\(37\)\),.*?var d=c\}/g,
    'var d=Buffer.from(a.slice(37),"base64")}',
  ],
];

export function silentDebug(): Plugin {
  return {
    name: 'silent-debug',
    setup(build) {
      build.onResolve({ filter: /^debug$/ }, ({ path }) => ({ path, namespace: 'silent' }));
      build.onLoad({ filter: /./, namespace: 'silent' }, () => ({ contents: SILENT_DEBUG }));
    },
  };
}

/** esbuild copies a CommonJS module's exports for each file that imports it. Behind one ES module, React's are copied once. */
export function sharedReact(): Plugin {
  const load = createRequire(import.meta.url);
  return {
    name: 'shared-react',
    setup(build) {
      build.onResolve({ filter: /^react(\/jsx-runtime)?$/ }, ({ path, kind }) =>
        kind === 'import-statement' ? { path, namespace: 'shared' } : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'shared' }, ({ path }) => ({
        contents: `const all = require('${path}'); export default all; export const { ${Object.keys(load(path)).join()} } = all;`,
        resolveDir: build.initialOptions.absWorkingDir,
      }));
    },
  };
}

export function startUpTuning(): Plugin {
  return {
    name: 'start-up-tuning',
    setup(build) {
      const unapplied = new Set(EDITS);

      build.onLoad({ filter: new RegExp(EDITS.map(([file]) => file.source).join('|')) }, ({ path }) => {
        let contents = readFileSync(path, 'utf8');
        for (const edit of EDITS.filter(([file]) => file.test(path))) {
          const [, text, replacement] = edit;
          unapplied.delete(edit);
          if (contents.search(text) === -1) return { errors: [{ text: `${path} no longer holds ${text}.` }] };
          contents = contents.replace(text, replacement);
        }
        return { contents };
      });
      build.onEnd(() => ({
        errors: [...unapplied].map(([file]) => ({ text: `No bundled file matches ${file}.` })),
      }));
    },
  };
}
