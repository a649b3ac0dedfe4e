import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { loadConfig } from '../../dist/src/platform/config/config.js';
import { Outbound } from '../../dist/src/platform/outbound/outbound.js';
import { findObjection } from '../../dist/src/platform/outbound/rules.js';
import { forTest } from '../support/fixtures.js';

const configOf = (env) => loadConfig(env).config;

// These rules are pure: nothing here connects to any of these addresses.
const objection = (address, allow = '', { host = address, port = 443, stores = [] } = {}) => {
  const allowed = allow === 'all' ? allow : configOf({ MANDATE_OUTBOUND_ALLOW: allow }).outboundAllow;
  return findObjection({ host, address, port }, { allowed, stores });
};

test.for(['93.184.216.34', '2606:2800:220:1::1', '64:ff9b::5db8:d822'])('%s is public', (address) => {
  expect(objection(address)).toBeUndefined();
});

test.for([
  '127.0.0.1',
  '10.1.2.3',
  '172.16.0.1',
  '192.168.1.1',
  '100.64.0.1',
  '::1',
  'fc00::1',
  '::a00:1',
  '::ffff:10.0.0.1',
  '64:ff9b::a00:1',
  '2002:a00:1::',
])('%s is private, and reached only if it is listed', (address) => {
  expect(objection(address)).toContain('private');
  expect(objection(address, address)).toBeUndefined();
});

test.for([
  '169.254.169.254',
  '::ffff:169.254.169.254',
  'fe80::1%eth0',
  'fd00:ec2::254',
  '100.100.100.200',
  '0.0.0.0',
  '::',
])('%s is never reached', (address) => {
  expect(objection(address, 'all')).toContain('never');
  expect(objection(address, 'listed.example.com', { host: 'listed.example.com' })).toContain('never');
});

test('an entry with a port lists that port alone, and no entry lists a store', () => {
  const reach = (allow, port) => objection('10.0.0.5', allow, { host: 'idp.internal', port }) === undefined;
  expect([reach('IDP.internal:8080', 8080), reach('idp.internal:8080', 22), reach('10.0.0.5', 22)]).toEqual([
    true,
    false,
    true,
  ]);
  const stores = [{ host: '127.0.0.1', port: 6379 }];
  for (const address of ['127.0.0.1', '127.0.0.2', '::1'])
    expect(objection(address, 'all', { port: 6379, stores })).toContain('own stores');
});

test('the rules hold as each connection is made, after a redirect too', async () => {
  const reached = [];
  async function serve(name, location) {
    const server = createServer(
      (_, response) =>
        reached.push(name) &&
        response.writeHead(location ? 302 : 200, { ...(location && { location }) }).end(name),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    await forTest({ stop: () => server.close().closeAllConnections() });
    return `127.0.0.1:${server.address().port}`;
  }
  const [unlisted, store] = [await serve('unlisted'), await serve('store')];
  const listed = await serve('listed', `http://${unlisted}/`);
  const outbound = new Outbound(
    configOf({ MANDATE_OUTBOUND_ALLOW: `${listed},${store}`, REDIS_URL: `redis://${store}` }),
  );
  const refused = { reason: 'ADDRESS_REFUSED' };
  await expect(outbound.tenant.fetch(`http://${listed}/`, {})).rejects.toMatchObject(refused);
  for (const fetch of [outbound.tenant.fetch, outbound.operator.fetch])
    await expect(fetch(`http://${store}/`, {})).rejects.toMatchObject(refused);
  expect(reached).toEqual(['listed']);
  expect(await (await outbound.operator.fetch(`http://${listed}/`, {})).text()).toBe('unlisted');
});
