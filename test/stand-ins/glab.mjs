// A strict stand-in for `glab api` 1.73 to 1.79: it takes only flags that the real one has, and passes the call on.
import { readFileSync } from 'node:fs';
import { request, STATUS_CODES } from 'node:http';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    hostname: { type: 'string' },
    include: { type: 'boolean', short: 'i' },
    method: { type: 'string', short: 'X', default: 'GET' },
    header: { type: 'string', short: 'H', multiple: true },
    input: { type: 'string' },
    'raw-field': { type: 'string', short: 'f' },
  },
});
const [command, path, ...extra] = positionals;
if (command !== 'api' || extra.length > 0) throw new Error('bad usage');
if (process.env.NO_PROMPT) console.log('DEPRECATION WARNING: NO_PROMPT has been renamed.');

const query = values['raw-field']?.replace(/^query=/, '');
const isJson = values.input === '-' && values.header?.includes('Content-Type: application/json');
const body = query ? JSON.stringify({ query }) : isJson ? readFileSync(0, 'utf8') : '';
const call = {
  port: new URL(process.env.GITLAB_ADDRESS).port,
  host: '127.0.0.1',
  path: query ? '/api/graphql' : `/api/v4/${path}`,
  method: query ? 'POST' : values.method,
  headers: { host: values.hostname },
};
request(call, async (response) => {
  const { statusCode, headers } = response;
  const head = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  if (values.include)
    process.stdout.write(`HTTP/1.1 ${statusCode} ${STATUS_CODES[statusCode]}\n${head.join('')}\r\n`);
  process.stdout.write(await text(response));
  if (statusCode > 299) console.error(`glab: HTTP ${statusCode}`);
  process.exitCode = statusCode > 299 ? 1 : 0;
}).end(body);
