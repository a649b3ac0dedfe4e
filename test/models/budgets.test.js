import { BudgetPeriod } from 'mandate/gen/mandate/models/v1/budget_pb';
import { Outcome, UsageDimension } from 'mandate/gen/mandate/models/v1/usage_pb';
import { describe, expect, test } from 'vitest';
import { outcome, range, refusal } from '../support/calls.js';
import { forSuite, forTest } from '../support/fixtures.js';
import {
  ask,
  billionths,
  collect,
  createCustomer,
  reachingLoopback,
  startModelServer,
  usage,
} from '../support/models.js';
import { startNode } from '../support/node.js';
import { startSmtp } from '../support/smtp.js';
import { createStores, hasServers, openDatabase } from '../support/stores.js';
import { actFor, connect } from '../support/tenant.js';

// A call's worst case is $0.10 here, and it costs $0.02.
const call = ({ model }, more) => model.generate(ask('Hi', { maxOutputTokens: 100, ...more }));

describe('budgets', () => {
  // On PostgreSQL there are two nodes.
  const suite = forSuite(async (keep) => {
    const [{ env }, smtp] = [await keep(createStores()), await keep(startSmtp())];
    return {
      smtp,
      nodes: await Promise.all(
        range(0, hasServers ? 2 : 1).map(() => keep(startNode({ ...env, ...smtp.env, ...reachingLoopback }))),
      ),
    };
  });

  async function setUp(config) {
    const server = await forTest(startModelServer());
    const customer = await createCustomer(suite.nodes[0], server, config);
    const clients = suite.nodes.map((node) => connect(node, customer.agent.secret));
    return { ...customer, server, on: (index) => clients[index % clients.length] };
  }

  test('with room for three worst cases, three of 20 slow calls reach the provider', async () => {
    const { server, on, addBudget, figures } = await setUp();
    const id = await addBudget('0.35', { name: 'Team', period: BudgetPeriod.DAY });
    const [waiting, refusals] = [[], []];
    server.act = (reply) => waiting.push(reply);
    const calls = range(0, 20).map((index) =>
      refusal(call(on(index))).then(
        (refused) => refusals.push(refused),
        () => {},
      ),
    );
    await expect.poll(() => [refusals.length, waiting.length]).toEqual([17, 3]);
    expect(await figures(id)).toBe('0 + 0.3');
    const tomorrow = new Date(Date.now() + 86_400_000).toISOString().slice(0, 10);
    expect(refusals[0]).toMatchObject({
      code: 'ResourceExhausted',
      message: `The organization's budget "Team" has no room: of $0.35, $0.00 is spent and $0.30 is held, and this call needs up to $0.10. It resets at ${tomorrow}T00:00:00.000Z. Only calls that are under way stand in its way: retry shortly.`,
    });
    for (const reply of waiting) reply.answer();
    await Promise.all(calls);
    expect([await figures(id), server.requests.length]).toEqual(['0.06 + 0', 3]);
  });

  test('after 500 calls that succeed, fail and are cancelled, nothing is held and the records add up', async () => {
    const { server, on, addBudget, agent, admin, records, system } = await setUp();
    const ids = [await addBudget('100'), await addBudget('100', { userId: agent.userId })];
    await mixedLoad(server, 500, on);
    await expectSettled({ admin, records, system }, ids);
    // Each failure is tried three times.
    const outcomes = (await records()).map((record) => Outcome[record.outcome]);
    expect(
      ['SUCCEEDED', 'FAILED', 'CANCELLED'].map((name) => outcomes.filter((each) => each === name).length),
    ).toEqual([167, 3 * 167, 166]);
  });

  test('a call is held in every budget that applies, or in none', async () => {
    const { addBudget, figures, agent, addPerson, addGroup, server } = await setUp();
    const ana = await addPerson();
    const [group, other] = [await addGroup([ana]), await addGroup([agent])];
    const forAna = await actFor(ana, agent, ['models:call'], { spendLimitUsd: '0.11' });
    const applying = [
      forAna.granted.id,
      await addBudget('1'),
      await addBudget('1', { groupId: group.id }),
      await addBudget('1', { userId: ana.userId }),
      await addBudget('1', { consumerId: agent.consumerId }),
    ];
    const others = [
      await addBudget('1', { groupId: other.id }),
      await addBudget('1', { userId: agent.userId }),
    ];
    await call(forAna);
    expect((await refusal(call(forAna))).message).toMatch(
      /^The consent's budget .* It never resets. Ask for fewer/,
    );
    expect(await Promise.all([...applying, ...others].map((id) => figures(id)))).toEqual([
      ...Array(5).fill('0.02 + 0'),
      '0 + 0',
      '0 + 0',
    ]);
    expect([
      (await ana.budget.getBudget({ id: forAna.granted.id })).budget.spentUsd,
      server.requests.length,
    ]).toEqual(['0.020000000', 1]);
    expect(await outcome(ana.budget.getBudget({ id: applying[1] }))).toBe('NOT_FOUND');
  });

  test("each user has the default, unless they have their own; a system admin's stands", async () => {
    const { addBudget, figures, addPerson, system, admin } = await setUp();
    const [ana, ben, cy] = [await addPerson(), await addPerson(), await addPerson()];
    const id = await addBudget('0.1', { eachUser: true });
    await addBudget('1', { userId: cy.userId });
    const twice = async (person) => [await outcome(call(person)), await outcome(call(person))];
    expect([await twice(ana), await twice(ben), await twice(cy)]).toEqual([
      ['OK', 'BUDGET_EXCEEDED'],
      ['OK', 'BUDGET_EXCEEDED'],
      ['OK', 'OK'],
    ]);
    expect([await figures(id, ana.userId), await figures(id, cy.userId)]).toEqual(['0.02 + 0', '0 + 0']);
    const { budget } = await system.budget.createBudget({ limitUsd: '0', eachUser: true });
    expect(
      await Promise.all(
        [
          call(cy),
          admin.budget.updateBudget({ id: budget.id, limitUsd: '9' }),
          admin.budget.deleteBudget({ id: budget.id }),
        ].map(outcome),
      ),
    ).toEqual(['BUDGET_EXCEEDED', 'SET_BY_SYSTEM_ADMIN', 'SET_BY_SYSTEM_ADMIN']);
  });

  test("a call counts for its key's group, else its user's primary one; totals follow", async () => {
    const { agent, admin, addGroup, records, addPerson } = await setUp();
    const groups = [await addGroup([agent]), await addGroup([agent]), await addGroup([])].map(({ id }) => id);
    await call(agent);
    await admin.budget.setBudgetGroup({ userId: agent.userId, groupId: groups[1] });
    await call(agent);
    await admin.budget.setBudgetGroup({ apiKeyId: agent.keyId, groupId: groups[2] });
    await call(agent);
    const ana = await addPerson();
    await call(ana, { model: 'small' });
    expect((await records()).map(({ groupId }) => groupId)).toEqual([...groups, '']);
    const totals = async (client, by) => {
      const first = await client.usage.getUsageTotals({ by, pageSize: 1 });
      const rest = first.nextPageToken
        ? await client.usage.getUsageTotals({ by, pageToken: first.nextPageToken })
        : { totals: [] };
      return [...first.totals, ...rest.totals].map(({ key, usage }) => [key, Number(usage.costUsd)]);
    };
    expect(await totals(admin, UsageDimension.GROUP)).toEqual(['', ...groups].map((key) => [key, 0.02]));
    expect(await totals(admin, UsageDimension.MODEL)).toEqual([
      ['openai_compatible/big', 0.06],
      ['openai_compatible/small', 0.02],
    ]);
    expect(await totals(admin, UsageDimension.DAY)).toEqual([[new Date().toISOString().slice(0, 10), 0.08]]);
    expect(await totals(ana, UsageDimension.USER)).toEqual([[ana.userId, 0.02]]);
    expect([await totals(ana, UsageDimension.CONSUMER), await totals(ana, UsageDimension.APP)]).toEqual([
      [[ana.consumerId, 0.02]],
      [['', 0.02]],
    ]);
  });

  test('a call with no output limit gets one that fits, and is told; a changed limit holds at once', async () => {
    const { agent, admin, server, addBudget } = await setUp();
    expect((await agent.model.generate(ask('Hi'))).source.loweredOutputTokens).toBe(0);
    const id = await addBudget('0.0505');
    expect((await agent.model.generate(ask('Hi'))).source.loweredOutputTokens).toBe(50);
    await admin.budget.updateBudget({ id, limitUsd: '0.03' });
    expect(await outcome(agent.model.generate(ask('Hi')))).toBe('BUDGET_EXCEEDED');
    await admin.budget.updateBudget({ id, limitUsd: '1' });
    await agent.model.generate(ask('Hi'));
    expect(server.requests.map(({ json }) => json.max_tokens)).toEqual([4096, 50, 980]);
  });

  test("other calls' holds have it retry, and do not shorten its answer", async () => {
    const { agent, server, addBudget } = await setUp();
    await addBudget('4.2');
    let second;
    server.act = async (reply) => {
      second = await refusal(agent.model.generate(ask('Hi')));
      reply.answer();
    };
    await agent.model.generate(ask('Hi'));
    expect(second.message).toMatch(/needs up to \$4.096\..*retry shortly/);
  });

  test('a schema counts with its references expanded, and no image is fetched for a call that does not fit', async () => {
    const { agent, admin, server, addBudget } = await setUp();
    await addBudget('5');
    await admin.price.setPrice({ model: 'big', inputUsdPerMillion: '1000', outputUsdPerMillion: '0' });
    const withSchema = (count) => {
      const schema = {
        $defs: { a: { description: 'x'.repeat(500), items: { $ref: '#' } } },
        anyOf: Array(count).fill({ $ref: '#/$defs/a' }),
      };
      return outcome(call(agent, { tools: [{ name: 't', parametersJson: JSON.stringify(schema) }] }));
    };
    const linking = { messages: [{ role: 2, parts: [{ imageUrl: `${server.url}/cat.png` }] }] };
    expect([
      await withSchema(10),
      await outcome(call(agent, linking)),
      server.requests,
      await withSchema(1),
    ]).toMatchObject(['BUDGET_EXCEEDED', 'BUDGET_EXCEEDED', [{ url: '/chat/completions' }], 'OK']);
  });

  test('the input is bounded too, with its images, and a fallback must fit', async () => {
    const { agent, admin, server, addBudget } = await setUp({ fallbackModel: 'small' });
    await addBudget('1');
    await admin.price.setPrice({ model: 'small', inputUsdPerMillion: '1000', outputUsdPerMillion: '0' });
    const send = (text, parts) =>
      outcome(call(agent, { model: 'small', messages: [{ role: 2, text, parts }] }));
    expect([
      await send('語'.repeat(334)),
      await send('', [{ imageUrl: 'data:image/png;base64,AAAA' }]),
      await send('Hi'),
    ]).toEqual(['BUDGET_EXCEEDED', 'BUDGET_EXCEEDED', 'OK']);
    server.act = (reply) => reply.fail(404);
    expect([await outcome(call(agent, ask('x'.repeat(1000)))), server.models()]).toEqual([
      'BUDGET_EXCEEDED',
      ['small', 'big'],
    ]);
  });

  test('an unknown price is refused under a budget, and a price of 0 is not', async () => {
    const { agent, admin, addBudget } = await setUp();
    expect((await call(agent, { model: 'new' })).usage.costUsd).toBe('');
    await addBudget('0');
    for (const model of [
      'new',
      'gpt-4o-search-preview',
      'x-moderation',
      'text-embedding-3-small',
      'deepseek-r1:8b',
    ])
      expect([model, await outcome(call(agent, { model }))]).toEqual([model, 'PRICE_UNKNOWN']);
    expect(await outcome(call(agent, { model: 'gpt-4o-2024-08-06' }))).toBe('BUDGET_EXCEEDED');
    await admin.price.setPrice({ model: 'main/new', inputUsdPerMillion: '0', outputUsdPerMillion: '0' });
    expect((await call(agent, { model: 'new' })).usage.costUsd).toBe('0.000000000');
  });

  test('an answer without usage is estimated, an overrun is spent and flagged, and the ledger shows neither', async () => {
    const { agent, system, server, addBudget, figures, records } = await setUp();
    const id = await addBudget('0.2');
    server.act = (reply) => reply.answer('Eight ch', null);
    await collect(agent.model.streamGenerate({ request: ask('Hi') }));
    server.act = (reply) => reply.answer('Long', { ...usage, completion_tokens: 250 });
    await call(agent);
    expect(await records()).toMatchObject([
      { overrun: false, usage: { estimated: true, outputTokens: 2n } },
      { overrun: true, usage: { costUsd: '0.250000000' } },
    ]);
    expect([await figures(id), await outcome(call(agent, { maxOutputTokens: 1 }))]).toEqual([
      '0.252 + 0',
      'BUDGET_EXCEEDED',
    ]);
    expect([
      (await system.ledger.listAccounts({})).accounts,
      await outcome(system.ledger.createAccount({ name: 'x', currency: '$USD' })),
    ]).toEqual([[], 'CURRENCY_UNKNOWN']);
    expect(await system.ledger.verifyLedger({})).toMatchObject({ ok: true, holdCount: 2n });
  });

  test('a budget can be deleted while a call holds some of it', async () => {
    const { agent, admin, system, server, addBudget } = await setUp();
    const id = await addBudget('1');
    server.act = async (reply) => [await admin.budget.deleteBudget({ id }), reply.answer()];
    expect([await outcome(call(agent)), (await system.ledger.verifyLedger({})).ok]).toEqual(['OK', true]);
  });

  test('budgets come and go under load', async () => {
    const { admin, system, on, addBudget } = await setUp();
    let isOver = false;
    const load = range(0, 16).map(async (index) => {
      while (!isOver) await call(on(index));
    });
    for (const _ of range(0, 10)) {
      const id = await addBudget('1000');
      await call(on(0));
      await admin.budget.deleteBudget({ id });
    }
    isOver = true;
    await Promise.all(load);
    expect((await system.ledger.verifyLedger({})).ok).toBe(true);
  });

  test('at 80% and when it is used up, its admins and its user get a signal and a mail, once', async () => {
    const { admin, addPerson, addBudget, agent } = await setUp();
    const ana = await addPerson();
    const id = await addBudget('0.11', { userId: ana.userId });
    const alerts = async ({ signalChannels }) =>
      (await signalChannels.fetch({ channelName: 'sys.budgets' })).messages.map(({ payloadJson }) =>
        JSON.parse(payloadJson),
      );
    const expected = [80, 100].map((percent) => ({ budget_id: id, percent, user_id: ana.userId }));
    await outcome(call(ana, { maxOutputTokens: 1e6 }));
    for (const _ of range(0, 7)) await outcome(call(ana, { maxOutputTokens: 20 }));
    for (const person of [ana, admin]) {
      await expect.poll(() => alerts(person)).toEqual(expected);
      const { email } = (await admin.user.getUser({ id: person.userId })).user;
      expect([(await suite.smtp.take(email)).subject, (await suite.smtp.take(email)).subject].sort()).toEqual(
        ['A Mandate budget has reached 80%', 'A Mandate budget is used up (100%)'],
      );
    }
    expect(await alerts(agent)).toEqual([]);
  });
});

test("after kill -9 a dead node's holds are charged in full, as estimates; a new period starts afresh", async () => {
  const [{ env: stores }, server] = [await forTest(createStores()), await forTest(startModelServer())];
  const env = { ...stores, ...reachingLoopback, MANDATE_JOB_TAKEOVER_SECONDS: '3' };
  const first = await forTest(startNode(env));
  const customer = await createCustomer(first, server);
  const { agent, addBudget, records, figures } = customer;
  const id = await addBudget('100');
  const monthly = await addBudget('100', { period: BudgetPeriod.MONTH });
  await mixedLoad(server, 500, () => agent);
  server.act = () => {};
  server.requests.length = 0;
  const hanging = range(0, 5).map(() => outcome(call(agent)).catch(() => {}));
  await expect.poll(() => server.requests.length).toBe(5);
  await expect.poll(async () => (await figures(id)).endsWith('+ 0.5')).toBe(true);
  await first.stop('SIGKILL');
  await Promise.all(hanging);
  const { execute, close } = await openDatabase(env);
  await execute(
    `update budget_periods set starts_at = starts_at - interval '1 month' where budget_id = '${monthly}'`,
  );
  await close();

  await forTest(startNode({ ...env, ...first.ports }));
  await expectSettled(customer, [id]);
  expect((await records()).slice(-5)).toMatchObject(
    Array(5).fill({ outcome: Outcome.LOST, usage: { estimated: true, costUsd: '0.100000000' } }),
  );
  server.act = (reply) => reply.answer();
  await call(agent);
  expect(await figures(monthly)).toBe('0.02 + 0');
});

/** A third each succeed, fail and are cancelled, half of them streamed, 20 at a time. */
async function mixedLoad(server, count, clientFor) {
  const controllers = range(0, count).map(() => new AbortController());
  const acts = [
    (reply) => reply.answer(),
    (reply) => reply.fail(503, 'Down.', { 'retry-after': '0' }),
    (reply, index) => [reply.delta({ content: 'The beginning' }), controllers[index].abort()],
  ];
  server.act = (reply, { messages: [{ content }] }) => acts[content % 3](reply, content);
  const queue = controllers.entries();
  const work = async () => {
    for (const [index, { signal }] of queue) {
      const [{ model }, request] = [clientFor(index), ask(String(index), { maxOutputTokens: 100 })];
      await outcome(
        index % 4 < 2
          ? collect(model.streamGenerate({ request }, { signal }))
          : model.generate(request, { signal }),
      );
    }
  };
  await Promise.all(range(0, 20).map(work));
}

async function expectSettled({ admin, records, system }, ids) {
  for (const id of ids) {
    const read = async () => (await admin.budget.getBudget({ id })).budget;
    await expect.poll(async () => (await read()).heldUsd).toBe('0.000000000');
    const sum = (await records()).reduce((total, { usage }) => total + billionths(usage.costUsd), 0n);
    expect([billionths((await read()).spentUsd), sum > 0n]).toEqual([sum, true]);
  }
  expect((await system.ledger.verifyLedger({})).discrepancies).toEqual([]);
}
