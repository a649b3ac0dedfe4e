import { services } from 'mandate';
import { expect, test } from 'vitest';
import { publishPath, tailPath } from '../support/calls.js';
import { describeWith, forTest, sharedNode } from '../support/fixtures.js';
import { mustRun, run, start } from '../support/programs.js';
import { createAgent } from '../support/tenant.js';

const calling = (secret, path, request) => [
  ...['-plaintext', '-H', `authorization: Bearer ${secret}`, '-d', JSON.stringify(request)],
  ...[sharedNode.grpcAddress, path.slice(1)],
];

describeWith(['grpcurl'], 'grpcurl', () => {
  test('describes every service, and checks health, by reflection alone', async () => {
    const description = await mustRun('grpcurl', ['-plaintext', sharedNode.grpcAddress, 'describe']);
    for (const { methods } of Object.values(services)) {
      for (const { name } of methods) expect(description).toContain(`rpc ${name} (`);
    }
    const health = await mustRun('grpcurl', [
      '-plaintext',
      sharedNode.grpcAddress,
      'grpc.health.v1.Health/Check',
    ]);
    expect(JSON.parse(health)).toEqual({ status: 'SERVING' });
  });

  test('publishes and tails', async () => {
    const { secret } = await createAgent(sharedNode);
    const tail = await forTest(start('grpcurl', calling(secret, tailPath, { channel_name: 'c' })));
    await tail.waitFor(/cursor/);
    const receipt = await mustRun(
      'grpcurl',
      calling(secret, publishPath, { channel_name: 'c', payload_json: '1' }),
    );
    const [, messageId] = await tail.waitFor(/"messageId": "(.*)"/);
    expect(messageId).toBe(JSON.parse(receipt).messageId);
  });

  test("shows an error's details", async () => {
    const { stderr } = await run('grpcurl', calling('wrong', publishPath, {}));
    expect(stderr).toMatch(/Code: Unauthenticated.*"reason": "CREDENTIAL_INVALID"/s);
  });
});
