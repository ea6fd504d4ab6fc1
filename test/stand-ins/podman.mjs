// A strict stand-in for `podman run`. It runs nothing, and prints what it was asked to run as JSON.
const [verb, ...args] = process.argv.slice(2);
const SWITCHES = ['--rm', '-it'];
const WITH_VALUE = ['-w', '-v', '-e', '--entrypoint'];
const options = {};

function fail(message) {
  console.error(`Error: ${message}`);
  process.exit(125);
}

if (verb !== 'run') fail(`unrecognized command ${verb}`);
while (args[0]?.startsWith('-')) {
  const flag = args.shift();
  if (![...SWITCHES, ...WITH_VALUE].includes(flag) && !/^--network=/.test(flag))
    fail(`unknown flag: ${flag}`);
  options[flag] = [...(options[flag] ?? []), WITH_VALUE.includes(flag) ? args.shift() : true];
}
if (options['-v']?.some((volume) => !/^[^:]+:\/[^:]*(:(ro|z|Z)(,(ro|z|Z))*)?$/.test(volume)))
  fail('incorrect volume format');
if (args.length === 0) fail('requires at least 1 arg(s)');
console.log(JSON.stringify({ options, image: args[0], args: args.slice(1) }));
