import { version } from '../package.json';
import { loadWithCodeCache } from './code-cache.ts';

// The installed `lwt`. It stays tiny: everything else is in the bundle that it loads.
const argv = process.argv.slice(2);

if (argv.length === 1 && argv[0] === '--version') {
  process.stdout.on('error', () => undefined).write(`lwt ${version}\n`);
} else if (argv[0] === 'agent' && argv[1] === 'hook') {
  runHook(argv.slice(2));
} else if (argv[0] === 'agent-event') {
  // What LazyWorktree has put in the agents' settings: `agent-event --agent NAME`.
  runHook(
    argv
      .slice(1)
      .slice(-1)
      .map((name) => name.replace(/^--agent=/, '')),
  );
} else {
  // The MCP SDK is as large as all the rest, so it is in a bundle of its own.
  const bundle = loadWithCodeCache<typeof import('./main.ts')>(
    __dirname,
    argv.includes('mcp') ? 'mcp' : 'main',
    argv,
  );
  void bundle.main(argv);
}

/** Agents run it at every tool call, so it has a small bundle. */
function runHook(args: string[]): void {
  void loadWithCodeCache<typeof import('./agents/hook.ts')>(__dirname, 'hook', argv).runHook(args);
}
