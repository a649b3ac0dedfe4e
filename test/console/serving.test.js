import { expect, test } from 'vitest';
import { ownNode, sharedNode } from '../support/fixtures.js';

const get = (path, headers) => fetch(sharedNode.httpUrl + path, { headers });
const asBrowser = { accept: 'text/html' };

test('the page comes under a policy that runs only its own scripts, with a new nonce each time', async () => {
  const [first, second] = [await get('/'), await get('/runs/any', asBrowser)];
  const [policy, page] = [first.headers.get('content-security-policy'), await first.text()];
  const [, nonce] = /nonce-([^']+)/.exec(policy);
  expect(policy).toMatch(/^default-src 'none'; script-src 'self'; /);
  expect(policy).not.toMatch(/unsafe|https?:|\*/);
  expect([page.includes(nonce), second.status, (await second.text()).includes(nonce)]).toEqual([
    true,
    200,
    false,
  ]);
});

test('a script is compressed for those who take that, and can be kept for good', async () => {
  const [path] = /\/assets\/[^"]+\.js/.exec(await (await get('/')).text());
  const [packed, plain] = [await get(path), await get(path, { 'accept-encoding': 'gzip;q=0, identity' })];
  expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
  expect(packed.headers.get('cache-control')).toContain('immutable');
  expect(await packed.text()).toBe(await plain.text());
});

test.each([
  ['/assets/gone.js', asBrowser, 404],
  ['/assets/..%2Findex.html', asBrowser, 404],
  ['/runs', {}, 404],
  ['/files', {}, 405],
  ['/v1/models', asBrowser, 401],
])('%s with %j is not the console', async (path, headers, status) => {
  expect((await get(path, headers)).status).toBe(status);
});

test("a link's plain form stays for programs", async () => {
  expect(await (await get('/auth/password?token=t')).text()).toContain(
    '<input type="hidden" name="token" value="t">',
  );
});

test('it stays for browsers too if the public address has a path', async () => {
  const { httpUrl } = await ownNode({ MANDATE_PUBLIC_URL: 'http://127.0.0.1/mandate' });
  expect(await (await fetch(`${httpUrl}/auth/password`, { headers: asBrowser })).text()).toContain('<form');
});
