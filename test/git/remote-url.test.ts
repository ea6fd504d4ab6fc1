import { expect, test } from 'vitest';
import { parseRemoteUrl } from '../../src/git/remote-url.ts';

test.each([
  ['git@github.com:acme/shop.git', 'github.com', 'acme', 'shop'],
  ['work:acme/shop', 'work', 'acme', 'shop'],
  ['ssh://git@git.example:2222/group/sub/shop.git', 'git.example', 'group/sub', 'shop'],
  ['https://user:p@ss@git.example:8443/acme/shop/', 'git.example', 'acme', 'shop'],
])('%s', (url, host, owner, name) => {
  expect(parseRemoteUrl(url)).toEqual({ host, owner, name });
});

test.each(['/srv/shop.git', '../shop', 'file:///srv/shop.git', './odd:name', ''])(
  '%j is no project',
  (url) => {
    expect(parseRemoteUrl(url)).toBeUndefined();
  },
);
