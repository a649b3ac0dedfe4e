import { readFileSync } from 'node:fs';
import { createConnectTransport, createGrpcTransport } from '@connectrpc/connect-node';
import { createClient } from 'mandate';
import { expect, test } from 'vitest';
import { openSubscription, publish, refusal } from '../support/calls.js';
import { makeCertificate } from '../support/certificate.js';
import { describeWith, forTest, ownNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';

describeWith(['openssl'], 'TLS', () => {
  test('serves gRPC, HTTP/2 and HTTP/1.1, and stops cleanly', async () => {
    const { cert, key } = await forTest(makeCertificate());
    const node = await ownNode({ MANDATE_TLS_CERT_FILE: cert, MANDATE_TLS_KEY_FILE: key });
    const nodeOptions = { ca: readFileSync(cert) };
    const ways = [
      [`https://${node.grpcAddress}`, (options) => createGrpcTransport({ ...options, nodeOptions })],
      [node.httpUrl, (options) => createConnectTransport({ ...options, nodeOptions, httpVersion: '2' })],
      [node.httpUrl, (options) => createConnectTransport({ ...options, nodeOptions, httpVersion: '1.1' })],
    ];
    const endings = [];
    for (const [url, createTransport] of ways) {
      const client = createClient({ url, apiKey: adminKey, organizationId: '', createTransport });
      const subscription = await openSubscription(client, 'c');
      await publish(client, 'c', 'secret');
      expect(await subscription.until('secret')).toEqual(['secret']);
      endings.push(refusal(subscription.failure()));
    }
    await expect(fetch(`${node.httpUrl.replace('https', 'http')}/healthz`)).rejects.toThrow();

    expect(await node.stop()).toBe(0);
    for (const { reason } of await Promise.all(endings)) expect(reason).toBe('SERVER_STOPPING');
    expect(node.logs().filter(({ level }) => level !== 'info')).toEqual([]);
  });
});
