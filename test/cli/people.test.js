import { expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { forSuite, ownNode } from '../support/fixtures.js';
import { withoutAddressLimits } from '../support/node.js';
import { mandateBin, run } from '../support/programs.js';
import { anyone, logIn, newEmail, password, tokenOf } from '../support/sign-in.js';

const node = forSuite((keep) => ownNode({ ...withoutAddressLimits, MANDATE_ADMIN_KEY: '' }, keep));
const mandate = (args, { env, input } = {}) =>
  run(process.execPath, [mandateBin, ...args], { input, env: { MANDATE_DATA_DIR: node.dataDir, ...env } });

test('admin reset-password lets a locked-out operator back in', async () => {
  await Promise.all(range(0, 5).map(() => outcome(logIn(node, 'admin', 'Wrong'))));
  await mandate(['admin', 'switch', 'password', 'off']);
  const { stdout, stderr } = await mandate(['admin', 'reset-password']);
  expect(stderr).toMatch(/sets the password of admin\..*mandate admin switch password on/s);
  expect((await mandate(['admin', 'switch', 'password', 'on'])).stdout).toBe('Switched password on.\n');
  await anyone(node).auth.resetPassword({ token: tokenOf(stdout.trim()), newPassword: password });
  expect(await outcome(logIn(node, 'admin'))).toBe('OK');
  expect(await mandate(['admin', 'reset-password', 'nobody'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('NOT_FOUND'),
  });
});

test('an invited person logs in, works and logs out', async () => {
  const email = newEmail();
  const { stdout: link } = await mandate(['invite', email, '--role', 'editor']);
  await anyone(node).registration.redeemInvitation({ token: tokenOf(link.trim()), newPassword: password });
  expect((await mandate(['login', email])).stderr).toContain('No password was given');
  const { stdout } = await mandate(['login', email], { input: `${password}\r\n` });
  const env = Object.fromEntries([...stdout.matchAll(/^export (\w+)=(.+)$/gm)].map(([, ...pair]) => pair));
  expect((await mandate(['admin', 'rotate-signing-key'])).stdout).toMatch(
    /^New tokens are signed with mandate-/,
  );
  expect((await mandate(['publish', 'c', '1'], { env })).status).toBe(0);
  expect((await mandate(['admin', 'reset-password', 'admin'], { env })).stderr).toContain(
    'PERMISSION_MISSING',
  );
  await mandate(['logout'], { env });
  expect((await mandate(['publish', 'c', '1'], { env })).stderr).toContain('CREDENTIAL_REVOKED');
});
