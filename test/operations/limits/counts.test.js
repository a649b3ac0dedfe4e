// How many of something one person keeps, and how often they may ask.
import { randomUUID } from 'node:crypto';
import { ProviderType } from 'mandate/gen/mandate/identity/v1/provider_pb';
import { Complexity } from 'mandate/gen/mandate/workflows/v1/run_pb';
import pLimit from 'p-limit';
import { expect, test } from 'vitest';
import { outcome, range } from '../../support/calls.js';
import { describeWith, forSuite, forTest, longTest, ownNode, servers } from '../../support/fixtures.js';
import { reachingLoopback } from '../../support/models.js';
import { startNode, withoutAddressLimits } from '../../support/node.js';
import { clientSecret, newPerson, startProvider } from '../../support/provider.js';
import { fillWithCopies } from '../../support/rows.js';
import { addLogin, anyone, createBrowser, logIn, newEmail } from '../../support/sign-in.js';
import { startSmtp } from '../../support/smtp.js';
import { createStores, query } from '../../support/stores.js';
import { actFor, connect, createTenant } from '../../support/tenant.js';
import { createVendorCustomer } from '../../support/vendors.js';
import { createWorkshop, finished } from '../../support/workflows.js';

describeWith([servers], 'a person', () => {
  const smtp = forSuite((keep) => keep(startSmtp()));
  const node = forSuite((keep) =>
    ownNode({ ...reachingLoopback, ...withoutAddressLimits, ...smtp.env, MANDATE_OUTSIDE_JWT: 'on' }, keep),
  );
  const fill = (...given) => fillWithCopies(node.databaseUrl, ...given);
  const works = async ({ auth }) => (await outcome(auth.whoAmI({}))) === 'OK';

  test('keeps 1,000 logins, and the oldest ends', async () => {
    const first = await addLogin(node, (await createTenant(node)).system);
    await logIn(node, first.email);
    await fill('logins', `user_id = '${first.userId}'`, 999);
    await logIn(node, first.email);
    expect(await works(first)).toBe(true);
    expect([await works(await logIn(node, first.email)), await works(first)]).toEqual([true, false]);
  });

  test('keeps 1,000 logins that are confined to an organization, and the oldest ends', async () => {
    const [{ system }, idp] = [await createTenant(node), await forTest(startProvider())];
    await system.identityProvider.createIdentityProvider({
      name: `p${randomUUID().slice(0, 8)}`,
      type: ProviderType.JWT_ISSUER,
      settings: { issuer: idp.issuer, audience: 'mandate' },
    });
    const token = await idp.sign(newPerson());
    const exchange = async () =>
      connect(node, (await anyone(node).auth.exchangeOutsideToken({ token })).accessToken);
    const [first] = [await exchange(), await exchange()];
    await fill('logins', `user_id = '${(await first.auth.whoAmI({})).userId}' and confined`, 999);
    await exchange();
    expect(await works(first)).toBe(true);
    expect([await works(await exchange()), await works(first)]).toEqual([true, false]);
  });

  test('keeps 1,000 tokens of one key for a consent, and the oldest ends', async () => {
    const tenant = await createTenant(node);
    const agent = await tenant.addAgent();
    const { id } = (await actFor(await tenant.addPerson(), agent, ['signals:read'])).granted;
    const exchange = async () => connect(node, (await agent.consent.exchangeConsent({ id })).token);
    const [first] = [await exchange(), await exchange()];
    await fill('consent_tokens', `consent_id = '${id}'`, 999, { secret_hash: 'secret_hash || n' });
    await exchange();
    expect(await works(first)).toBe(true);
    expect([await works(await exchange()), await works(first)]).toEqual([true, false]);
  });

  test('links 50 identities', async () => {
    const [{ system }, idp] = [await createTenant(node), await forTest(startProvider())];
    const { identityProvider } = await system.identityProvider.createIdentityProvider({
      name: `p${randomUUID().slice(0, 8)}`,
      type: ProviderType.OIDC,
      secret: clientSecret,
      settings: { clientId: 'mandate', issuer: idp.issuer },
    });
    const { profile, userId } = await addLogin(node, system);
    async function link() {
      const browser = createBrowser();
      idp.claims = newPerson();
      const { authorizationUrl } = await profile.linkIdentity(
        { provider: identityProvider.id },
        { onHeader: browser.keep },
      );
      return (await browser.goThrough(authorizationUrl)).reason ?? 'OK';
    }
    await link();
    await fill('identities', `user_id = '${userId}'`, 49, { subject: 'subject || n' });
    const outcomes = await pLimit(1).map(range(0, 20), link);
    expect(outcomes).toEqual(['OK', ...Array(19).fill('CAP_REACHED')]);
  });

  test('keeps 200 memories of an app, and the oldest goes', async () => {
    const { ana, worker } = await createWorkshop(node, forTest);
    async function remember(goal) {
      const request = { goal, appIds: [worker.id], options: { complexity: Complexity.ATOM } };
      await finished(ana, (await ana.run.startRun(request)).run);
      const { memories } = await ana.memory.listMemories({ pageSize: 1000 });
      return [memories.length, memories.some(({ text }) => text.includes('Task: Oldest'))];
    }
    await remember('Oldest');
    await remember('Second');
    await fill('memories', `user_id = '${ana.userId}'`, 199);
    expect([await remember('Third'), await remember('Fourth')]).toEqual([
      [200, true],
      [200, false],
    ]);
  });

  test('has a stored response for 30 days', async () => {
    const { openai, id: organizationId } = await createVendorCustomer(node, forTest);
    const { id } = await openai.responses.create({ model: 'gpt', input: 'Hi' });
    async function after(time) {
      const text =
        'update stored_responses set expires_at = expires_at - $1::interval where organization_id = $2';
      await query(node.databaseUrl, text, [time, organizationId]);
      return openai.responses.retrieve(id).then(
        () => 200,
        ({ status }) => status,
      );
    }
    expect([await after('719 hours'), await after('1 hour')]).toEqual([200, 404]);
  });

  async function countOutcomes(count, call, atOnce) {
    const tally = {};
    for (const each of await pLimit(atOnce).map(range(0, count), () => outcome(call())))
      tally[each] = (tally[each] ?? 0) + 1;
    return tally;
  }

  longTest('refreshes a login 600 times an hour', { timeout: 180_000 }, async () => {
    const { refreshToken } = await addLogin(node, (await createTenant(node)).system);
    const [{ auth }, tokens] = [anyone(node), [refreshToken]];
    const refresh = async () =>
      tokens.push((await auth.refresh({ refreshToken: tokens.at(-1) })).refreshToken);
    expect(await countOutcomes(2000, refresh, 1)).toEqual({ OK: 600, RATE_LIMITED: 1400 });
  });

  longTest('mails 1,000 invitations an hour', { timeout: 180_000 }, async () => {
    const { system } = await createTenant(node);
    const invite = () => system.user.inviteUser({ email: newEmail() });
    expect(await countOutcomes(3000, invite, 8)).toEqual({ OK: 1000, RATE_LIMITED: 2000 });
    // What the organization's limit refuses does not count for the address.
    const email = newEmail();
    for (const _ of range(0, 6))
      await expect(system.user.inviteUser({ email })).rejects.toThrow('for this organization is 1,000');
  });
});

longTest("the web UI's properties in the environment are at most 100", async () => {
  const withProperties = (count) =>
    ownNode(Object.fromEntries(range(0, count).map((n) => [`MANDATE_WEBUI_P${n}`, 'a'])));
  const { setting } = anyone(await withProperties(100));
  expect((await setting.getWebUiProperty({ name: 'webui_p99', active: true })).property.value).toBe('a');
  await expect(withProperties(1000)).rejects.toThrow('more than 100 MANDATE_WEBUI_ variables');
});

longTest('an embedded node counts for the last 100,000 addresses', { timeout: 600_000 }, async () => {
  const { env } = await forTest(createStores({ embedded: true }));
  const settings = { MANDATE_TRUSTED_PROXIES: '127.0.0.1', MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR: '1' };
  const node = await forTest(startNode({ ...env, ...settings }));
  const { auth } = anyone(node);
  // The header only names an address. Each call is from loopback, and to it.
  const addressOf = (n) => `10.${n >> 16}.${(n >> 8) & 255}.${n & 255}`;
  const from = (n) => outcome(auth.whoAmI({}, { headers: { 'x-forwarded-for': addressOf(n) } }));
  await pLimit(64).map(range(0, 100_000), from);
  expect(await from(0)).toBe('RATE_LIMITED');
  await pLimit(64).map(range(100_000, 200_001), from);
  expect(await from(1)).toBe('CREDENTIAL_MISSING');
});
