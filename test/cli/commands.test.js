import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { outcome, publish } from '../support/calls.js';
import { forSuite, forTest, sharedNode } from '../support/fixtures.js';
import { startNode } from '../support/node.js';
import { freePort, makeFolder, mandateBin, run, start } from '../support/programs.js';
import { createStores } from '../support/stores.js';
import { connect, createAgent } from '../support/tenant.js';

const mandate = (args, options) => run(process.execPath, [mandateBin, ...args], options);
const jsonLines = (text) => text.trimEnd().split('\n').map(JSON.parse);

describe('beside a local server', () => {
  const local = forSuite(async (keep) => {
    const { env } = await keep(createStores());
    const node = await keep(startNode({ ...env, MANDATE_ADMIN_KEY: '' }));
    return { node, options: { env: { MANDATE_DATA_DIR: node.dataDir } } };
  });
  const succeed = async (...args) => {
    const { status, stdout, stderr } = await mandate(args, local.options);
    expect(status, stderr).toBe(0);
    return stdout;
  };

  test('publishes and tails, as text and as JSON', async () => {
    const [{ messageId }] = jsonLines(
      await succeed('publish', 'c', '{"a":\n1}', '--type', '\x1b[2J', '--json'),
    );
    const args = ['tail', 'c', '--from-oldest', '--count', '1'];
    expect(jsonLines(await succeed('--json', ...args))).toMatchObject([
      { messageId, payloadJson: '{"a":\n1}' },
    ]);
    expect(await succeed(...args)).toMatch(/^20\S+Z [0-9a-f-]{36} \[\\u001b\[2J\] \{"a": 1\}\n$/);
  });

  test('makes, lists and revokes keys', async () => {
    const variables = Object.fromEntries(
      [...(await succeed('keys', 'create', 'bot')).matchAll(/^export (\w+)=(.+)$/gm)].map(
        ([, name, value]) => [name, value],
      ),
    );
    expect(variables).toMatchObject({
      MANDATE_URL: local.node.httpUrl,
      MANDATE_GRPC_ADDRESS: local.node.grpcAddress,
    });
    const first = await connect(local.node, variables.MANDATE_API_KEY).auth.whoAmI({});

    const [second] = jsonLines(await succeed('keys', 'create', 'bot', '--expires-in', '2h', '--json'));
    expect(second).toMatchObject({ userId: first.userId, consumerId: first.consumerId });
    expect(await succeed('keys', 'list')).toMatch(new RegExp(`${second.id} +mdt_\\S+ +expires \\S+ +bot`));
    await succeed('keys', 'revoke', second.id);
    expect(await outcome(connect(local.node, second.secret).auth.whoAmI({}))).toBe('CREDENTIAL_REVOKED');
    expect(
      jsonLines(await succeed('keys', 'list', '--json')).filter(({ revokeTime }) => revokeTime),
    ).toMatchObject([{ id: second.id }]);

    await succeed('keys', 'create', 'boss', '--role', 'admin');
    expect(await mandate(['keys', 'create', 'boss'], local.options)).toMatchObject({ status: 1, stdout: '' });
  });

  test("does not send the local admin's key to another server", async () => {
    const { status, stderr } = await mandate(
      ['publish', 'c', '1', '--url', sharedNode.httpUrl],
      local.options,
    );
    expect([status, stderr]).toEqual([
      1,
      `There is no key for ${sharedNode.httpUrl}. Set MANDATE_API_KEY.\n`,
    ]);
  });
});

test('finds a data folder above the working one', async () => {
  const { path } = await forTest(makeFolder());
  const { secret } = await createAgent(sharedNode);
  for (const folder of ['.mandate', 'a/b']) mkdirSync(join(path, folder), { recursive: true });
  writeFileSync(join(path, '.mandate/server.json'), JSON.stringify(sharedNode));
  writeFileSync(join(path, '.mandate/admin.key'), `${secret}\r\n`);
  expect((await mandate(['publish', 'c', '1'], { cwd: join(path, 'a/b') })).stdout).toMatch(/^Published/);
});

describe('with an address and a key', () => {
  const agent = forSuite(() => createAgent(sharedNode));
  const env = () => ({ MANDATE_URL: sharedNode.httpUrl, MANDATE_API_KEY: agent.secret });
  const text = '{"name": "Zoë 😀"}\r\n';

  test.for([
    ['utf-8', Buffer.from(text)],
    ['utf-8-bom', Buffer.from(`\uFEFF${text}`)],
    ['utf-16le-bom', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['utf-16be-bom', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['utf-16le', Buffer.from(text, 'utf16le')],
  ])('reads a payload saved as %s', async ([channelName, input]) => {
    await mandate(['publish', channelName], { env: env(), input });
    expect((await agent.signalChannels.fetch({ channelName })).messages).toMatchObject([
      { payloadJson: text },
    ]);
  });

  test('says what went wrong, in one line', async () => {
    const nowhere = `http://127.0.0.1:${await freePort()}`;
    const { path } = await forTest(makeFolder());
    const failures = [
      [['publish', 'c', '[\nNaN\n]'], {}, /^payload_json is not JSON: .* \(INVALID_FIELD\)\n$/],
      [['publish', 'c', '{', '--json'], {}, /^\{"error":\{"reason":"INVALID_FIELD",.*\}\n$/],
      [
        ['publish', 'c'],
        { input: Buffer.from('"é"', 'latin1') },
        /^Standard input is neither UTF-8 nor UTF-16\..*\n$/,
      ],
      [['publish', 'c', '--file', join(path, 'none')], {}, /none cannot be read: ENOENT.*\n$/],
      [['tail', 'c', '--url', nowhere], {}, /^No Mandate answers at .*ECONNREFUSED.*\n$/],
      [['tail', 'c'], { env: { MANDATE_DATA_DIR: path } }, /^No Mandate is running from here\..*\n$/],
      [['tail', '--json'], {}, /^\{"error":.*missing required argument.*\n$/],
      [['tail', 'c', '--org', '€'], {}, /^--org takes.*\n$/],
      [['tail', 'c'], { env: { ...env(), MANDATE_API_KEY: 'a\nb' } }, /^The key has a line break.*\n$/],
      [['keys', 'create', 'x'], {}, /^You need the permission users:read.*\n$/],
    ];
    for (const [args, options, message] of failures) {
      expect(await mandate(args, { env: env(), ...options })).toEqual({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    }
  });

  test('an interrupted tail prints the cursor that resumes it', async () => {
    const tail = await forTest(
      start(process.execPath, [mandateBin, 'tail', 'resume', '--from-oldest'], { env: env() }),
    );
    await publish(agent, 'resume', 'first');
    await tail.waitFor(/"first"/);
    expect(await tail.stop('SIGINT')).toBe(0);
    await publish(agent, 'resume', 'second');
    const [, cursor] = /--cursor (\S+)/.exec(tail.stderr);
    expect(
      (await mandate(['tail', 'resume', '--cursor', cursor, '--count', '1'], { env: env() })).stdout,
    ).toContain('"second"');
  });
});
