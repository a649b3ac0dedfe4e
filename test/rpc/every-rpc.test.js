import { describe, expect, test } from 'vitest';
import { outcome, refusal } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { adminKey } from '../support/node.js';
import { invoke, rpcs } from '../support/rpcs.js';
import { actFor, connect, createTenant } from '../support/tenant.js';

test('no two RPCs share a name, which is all that the audit log keeps of one', () => {
  expect(new Set(rpcs.map(({ name }) => name)).size).toBe(rpcs.length);
});

describe('who may call', () => {
  const suite = forSuite(async () => {
    const tenant = await createTenant(sharedNode);
    const [ana, agent] = [await tenant.addPerson(['admin']), await tenant.addAgent(['admin'])];
    await tenant.allow(['*'], `user.id == "${ana.userId}"`);
    const underConsent = await Promise.all(
      ['statistics:read', 'audit:read'].map((name) => actFor(ana, agent, [name])),
    );
    return { nobody: await (await createTenant(sharedNode)).addAgent([]), underConsent };
  });

  test.for(rpcs.filter(({ rule }) => !rule.public))(
    "$name is refused under a consent that lists nothing relevant, whatever its two admins' roles and policies allow",
    async (rpc) => {
      const client = suite.underConsent[rpc.rule.allOf.includes('statistics:read') ? 1 : 0];
      const refused = rpc.rule.signedIn || rpc.rule.inPerson ? 'NOT_UNDER_CONSENT' : 'PERMISSION_MISSING';
      expect(await outcome(invoke(client, rpc))).toBe(
        { WhoAmI: 'OK', Converse: 'INVALID_FIELD' }[rpc.name] ?? refused,
      );
    },
  );

  test.for(rpcs.filter(({ rule }) => !rule.public))(
    '$name refuses a call with no credential',
    async (rpc) => {
      expect(await refusal(invoke(connect(sharedNode, ''), rpc))).toMatchObject({
        code: 'Unauthenticated',
        reason: 'CREDENTIAL_MISSING',
      });
    },
  );

  test.for(rpcs.filter(({ rule }) => !rule.public && !rule.signedIn))(
    '$name refuses a missing permission',
    async (rpc) => {
      const { code, reason, message } = await refusal(invoke(suite.nobody, rpc));
      expect({ code, reason }).toEqual({ code: 'PermissionDenied', reason: 'PERMISSION_MISSING' });
      expect(message).toContain([...rpc.rule.allOf, ...rpc.rule.anyOf][0]);
    },
  );

  test.for(rpcs.filter(({ rule }) => !rule.public))(
    '$name takes __all__ only if its proto says so',
    async (rpc) => {
      const result = await outcome(invoke(connect(sharedNode, adminKey, '__all__'), rpc));
      expect(result).toBe(rpc.rule.allOrganizations ? 'OK' : 'INVALID_HEADER');
    },
  );
});
