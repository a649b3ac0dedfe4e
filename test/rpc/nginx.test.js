import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createGrpcWebTransport } from '@connectrpc/connect-web';
import { createClient } from 'mandate';
import { expect, test } from 'vitest';
import { openSubscription, openTail, publish } from '../support/calls.js';
import { describeWith, forTest, ownNode } from '../support/fixtures.js';
import { freePort, makeFolder, root, start, waitForPort } from '../support/programs.js';
import { connect, createAgent } from '../support/tenant.js';

const readTimeoutSeconds = 3;

/** nginx with the example's configuration, but for the ports and a far shorter patience. */
async function startNginx(node) {
  const { path } = await forTest(makeFolder());
  const ports = {
    9080: await freePort(),
    9051: await freePort(),
    8080: node.ports.MANDATE_HTTP_PORT,
    50051: node.ports.MANDATE_GRPC_PORT,
  };
  const example = readFileSync(join(root, 'examples/nginx.conf'), 'utf8').replace(
    /(?<=:)\d+/g,
    (port) => ports[port],
  );
  const scratch = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${path};`,
  );
  writeFileSync(
    join(path, 'nginx.conf'),
    `daemon off; master_process off; pid ${path}/pid; events {}
     http { access_log off; ${scratch.join(' ')}
       proxy_read_timeout ${readTimeoutSeconds}s; grpc_read_timeout ${readTimeoutSeconds}s;
       ${example} }`,
  );
  await forTest(start('nginx', ['-e', 'stderr', '-c', join(path, 'nginx.conf')]));
  await waitForPort(ports[9051]);
  return { httpUrl: `http://127.0.0.1:${ports[9080]}`, grpcAddress: `127.0.0.1:${ports[9051]}` };
}

describeWith(['nginx'], 'behind nginx', () => {
  test('idle streams of every kind stay alive, and a small message is not held back', async () => {
    const node = await ownNode({ MANDATE_KEEPALIVE_SECONDS: '1' });
    const agent = await createAgent(node);
    const nginx = await startNginx(node);
    const overHttp = { url: nginx.httpUrl, apiKey: agent.secret, organizationId: '' };
    const clients = [
      connect(nginx, agent.secret),
      createClient(overHttp),
      createClient({ ...overHttp, createTransport: createGrpcWebTransport }),
    ];
    const streams = [];
    for (const client of clients)
      streams.push(await openSubscription(client, 'c'), await openTail(client, { channelName: 'c' }));

    await sleep(2.5 * readTimeoutSeconds * 1000);
    await publish(clients[0], 'c', 1);
    for (const stream of streams) expect(await stream.until(1)).toEqual([1]);
  });
});
