import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { services } from 'mandate';
import { describe, expect, test } from 'vitest';
import { publish } from '../support/calls.js';
import { forSuite, forTest, isAll, sharedNode } from '../support/fixtures.js';
import { makeFolder, mustRun, root, start } from '../support/programs.js';
import { startProxy } from '../support/proxy.js';
import { createAgent, createTenant } from '../support/tenant.js';

const hasPython =
  spawnSync('python3', ['-c', 'import ensurepip, sys; assert sys.version_info >= (3, 9)']).status === 0;

describe.runIf(isAll && hasPython)(
  'the Python client, installed with pip [needs TEST_ALL, python3 with venv]',
  () => {
    const installed = forSuite(async (keep) => {
      const { path } = await keep(makeFolder());
      // pip builds inside the folder that it installs from.
      cpSync(join(root, 'clients/python'), join(path, 'source'), { recursive: true });
      await mustRun('python3', ['-m', 'venv', join(path, 'venv')]);
      const python = join(path, 'venv/bin/python');
      await mustRun(python, ['-m', 'pip', 'install', '--quiet', join(path, 'source')]);
      return { python };
    });

    test.for(['sync', 'asyncio'])(
      '%s: calls, uploads, tails across a broken connection, and raises a refusal',
      async (style) => {
        const tenant = await createTenant(sharedNode);
        const agent = await tenant.addAgent(['editor']);
        const proxy = await forTest(startProxy(`tcp://${sharedNode.grpcAddress}`));
        const env = { MANDATE_GRPC_ADDRESS: new URL(proxy.url).host, MANDATE_API_KEY: agent.secret };
        const program = await forTest(
          start(installed.python, [join(root, 'test/client/python_client.py'), style], { env }),
        );
        await program.waitFor(/Zo/);
        proxy.cut();
        await publish(agent, 'c', 'while away');
        proxy.mend();
        await program.waitFor(/while away/);
        await tenant.system.consumer.revokeApiKey({ id: agent.keyId });
        expect(await program.exited).toBe(0);

        expect(program.stdout.trimEnd().split('\n').map(JSON.parse)).toEqual([
          Object.keys(services)
            .map((name) => name.replace(/[A-Z]/g, '_$&').toLowerCase())
            .sort(),
          agent.userId,
          9,
          { gap: false, payloads: ['Zoë'] },
          { gap: false, payloads: ['while away'] },
          'CREDENTIAL_REVOKED',
        ]);
      },
    );

    test('runs the example', async () => {
      const env = {
        MANDATE_GRPC_ADDRESS: sharedNode.grpcAddress,
        MANDATE_API_KEY: (await createAgent(sharedNode)).secret,
      };
      expect(await mustRun(installed.python, [join(root, 'examples/ping_pong.py')], { env })).toBe(
        'ping {"n": 1}\npong {"n": 1}\n',
      );
    });
  },
);
