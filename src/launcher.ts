import { version } from '../package.json';
import { loadWithCodeCache } from './code-cache.ts';

// The installed `lwt`. It stays tiny: everything else is in the bundle that it loads.
const argv = process.argv.slice(2);

if (argv.length === 1 && argv[0] === '--version') {
  process.stdout.on('error', () => undefined).write(`lwt ${version}\n`);
} else {
  const bundle = loadWithCodeCache<typeof import('./main.ts')>(`${__dirname}/main.cjs`, argv);
  void bundle.main(argv);
}
