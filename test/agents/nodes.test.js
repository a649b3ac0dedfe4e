import { setTimeout as sleep } from 'node:timers/promises';
import { Framework, Mode, Tier } from 'mandate/gen/mandate/agents/v1/app_pb';
import { ChatStatus } from 'mandate/gen/mandate/agents/v1/chat_pb';
import { Decision } from 'mandate/gen/mandate/agents/v1/conversation_pb';
import pg from 'pg';
import { expect, test } from 'vitest';
import { call, createDesk, search } from '../support/agents.js';
import { outcome, payloads } from '../support/calls.js';
import { describeWith, forSuite, forTest, servers } from '../support/fixtures.js';
import { eur } from '../support/ledger.js';
import { reachingLoopback } from '../support/models.js';
import { adminKey, startNode } from '../support/node.js';
import { createStores, query } from '../support/stores.js';
import { actFor, connect } from '../support/tenant.js';

const { APPROVE, DENY } = Decision;

describeWith([servers], 'on two nodes', () => {
  const pair = forSuite(async (keep) => {
    const env = { ...(await keep(createStores())).env, ...reachingLoopback, MANDATE_APP_IDLE_SECONDS: '3' };
    const start = () => keep(startNode(env));
    const [first, second] = await Promise.all([start(), start()]);
    return { env, first, second, start };
  });

  /** An app whose model would pay 5 EUR of Ana's 100, and an agent of hers. */
  async function openPayment(more) {
    const desk = await createDesk(pair.first, forTest);
    const { ana, system, model } = desk;
    const [from, to] = await Promise.all(
      ['From', 'To'].map(
        async (name) => (await ana.ledger.createAccount({ name, currency: 'EUR' })).account.id,
      ),
    );
    await system.ledger.deposit({ accountId: from, value: eur('100') });
    const pay = call('transfer', { from_account_id: from, to_account_id: to, amount: '5', currency: 'EUR' });
    const act = ({ results }) => (results.length > 0 ? `Result: ${results.at(-1)}` : [search, pay]);
    Object.assign(model.script, {
      planner: act,
      specialist: act,
      coordinator: ({ results }) => results[0] ?? [call('delegate_to_ledger')],
    });
    const [app, bot] = [
      await desk.addApp({ pluginPids: ['mandate.knowledge', 'mandate.ledger'], ...more }),
      await desk.addAgent(),
    ];
    const agent = await actFor(ana, bot, ['apps:chat', 'files:read', 'ledger:transfer'], {
      totals: [eur('50')],
      accountIds: [from],
    });
    const on = (node) => connect(node, bot.secret, '', agent.granted.id);
    return {
      ...desk,
      app,
      bot,
      agent,
      on,
      pay,
      paid: async () => (await ana.ledger.getAccount({ id: to })).account.available,
    };
  }

  test.for([
    ['LANGGRAPH', 'SUPERVISOR', 'planner synthesizer'],
    ['LANGGRAPH', 'COORDINATOR', 'specialist coordinator'],
    ['OPENAI_AGENTS', 'SUPERVISOR', 'planner synthesizer'],
    ['OPENAI_AGENTS', 'COORDINATOR', 'specialist coordinator'],
  ])(
    '%s %s waits for the person, and goes on elsewhere without asking or paying twice',
    async ([framework, mode, rest]) => {
      const { app, ana, bot, agent, editor, model, ask, on, pay, paid } = await openPayment({
        framework: Framework[framework],
        mode: Mode[mode],
      });
      const { status, approvalId: id, conversationId } = await ask(app, {}, agent);
      expect([status, await paid()]).toEqual([ChatStatus.AWAITING_APPROVAL, '0.00']);
      expect((await ana.conversation.listApprovals({})).approvals).toMatchObject([
        { id, tool: 'transfer', argumentsJson: pay.arguments, actorUserId: bot.userId },
      ]);
      expect(payloads((await ana.signalChannels.fetch({ channelName: 'sys.chats' })).messages)).toEqual([
        { approval_id: id, conversation_id: conversationId },
      ]);
      const decide = (client, decision = APPROVE) =>
        outcome(client.conversation.decideApproval({ id, decision }));
      const goOn = (client) => outcome(client.chat.chat({ approvalId: id }));
      expect([await decide(agent), await decide(bot), await decide(editor), await goOn(agent)]).toEqual([
        'NOT_UNDER_CONSENT',
        'NOT_FOUND',
        'NOT_FOUND',
        'APPROVAL_PENDING',
      ]);
      expect([await decide(ana), await decide(ana, DENY), await goOn(ana)]).toEqual([
        'OK',
        'APPROVAL_CLOSED',
        'APPROVAL_CLOSED',
      ]);

      model.take();
      expect(await goOn(on(pair.second))).toBe('OK');
      expect([model.take(), await goOn(agent), await paid()]).toEqual([rest, 'NOT_FOUND', '5.00']);
      expect(
        (await ana.conversation.getConversation({ id: conversationId })).messages.map(
          ({ fromUser }) => fromUser,
        ),
      ).toEqual([true, false]);
    },
  );

  test('a tool runs once if the chat is continued twice at once, or again after a failure', async () => {
    const { app, ana, agent, model, ask, on, paid } = await openPayment();
    const { approvalId } = await ask(app, {}, agent);
    await ana.conversation.decideApproval({ id: approvalId, decision: APPROVE });
    const goOnBoth = () =>
      Promise.all([pair.first, pair.second].map((node) => outcome(on(node).chat.chat({ approvalId }))));
    Object.assign(model.script, { synthesizer: { status: 400 }, error: { status: 400 } });
    expect(await goOnBoth()).toContain('MODEL_REQUEST_REFUSED');
    model.script.synthesizer = ({ last }) => last;
    expect((await goOnBoth()).filter((each) => each === 'OK')).toHaveLength(1);
    expect(await paid()).toBe('5.00');
  });

  test('a denial goes back to the model, a new message drops what waits, and a service account is not offered the tool', async () => {
    const { app, ana, bot, model, ask, paid } = await openPayment();
    const { approvalId } = await ask(app);
    await ana.conversation.decideApproval({ id: approvalId, decision: DENY });
    const { conversationId } = await ana.chat.chat({ approvalId });
    expect(model.by('planner').at(-1).results[1]).toContain('has denied');
    const waiting = await ask(app, { conversationId });
    model.script.router = 'respond';
    await ask(app, { conversationId });
    expect(
      await outcome(ana.conversation.decideApproval({ id: waiting.approvalId, decision: APPROVE })),
    ).toBe('NOT_FOUND');
    model.script.router = 'plan';
    expect([(await ask(app, {}, bot)).status, await paid()]).toEqual([ChatStatus.COMPLETED, '0.00']);
  });

  test('each obeys an order once and in its turn, also if Redis never had it', async () => {
    const { id: organizationId, system, addApp } = await createDesk(pair.first, forTest);
    const [{ id }, spare] = [await addApp({ tier: Tier.HOT }), await addApp({ tier: Tier.HOT })];
    const nodes = [pair.first, pair.second].map((node) => connect(node, adminKey, organizationId));
    const statistics = () => Promise.all(nodes.map(({ app }) => app.getPoolStatistics({})));
    const onBoth = (counts) => expect.poll(statistics).toMatchObject([counts, counts]);
    await onBoth({ loadedCount: 2, loadCount: 2 });
    await system.app.unloadApp({ id: spare.id });
    await system.app.reloadApp({ id });
    await onBoth({ loadedCount: 1, loadCount: 2 });

    const order = (verb, appId) => `pool/${verb}/${organizationId}/${appId}`;
    // As from a node that died before it could tell Redis.
    await query(
      pair.env.DATABASE_URL,
      `with clock as (update announcement_clock set version = version + 3 returning version)
        insert into announcements select version - 3 + turn, array[topic]
        from clock, unnest($1::text[]) with ordinality as orders (topic, turn)`,
      [[order('reload', id), order('load', spare.id), order('unload', spare.id)]],
    );
    await system.app.loadApp({ id: spare.id });
    await onBoth({ loadedCount: 2, loadCount: 4 });
    // Longer than a second copy would take.
    await sleep(500);
    await onBoth({ loadedCount: 2, loadCount: 4 });
  });

  test('loading and unloading reach both, and an idle app leaves', async () => {
    const { id: organizationId, system, addApp } = await createDesk(pair.first, forTest);
    const [{ id }, other] = [await addApp(), connect(pair.second, adminKey, organizationId)];
    const counted = () => expect.poll(() => other.app.getPoolStatistics({}));
    // On a busy machine the app can idle out before it is seen, so each look repeats the order.
    const loadAndCount = async () => {
      await system.app.loadApp({ id });
      return (await other.app.getPoolStatistics({})).loadCount;
    };
    await expect.poll(loadAndCount, { interval: 500 }).toBe(1);
    await counted().toMatchObject({ loadedCount: 0 });
    await system.app.updateApp({ id, tier: Tier.HOT });
    await counted().toMatchObject({ hotCount: 1 });
    await system.app.unloadApp({ id });
    await counted().toMatchObject({ loadedCount: 0 });
  });

  test('hot apps come back if the database fails while they are loaded anew', async () => {
    const { system, addApp } = await createDesk(pair.first, forTest);
    const hotCount = async () => (await system.app.getPoolStatistics({})).hotCount;
    await addApp({ tier: Tier.HOT });
    await expect.poll(hotCount).toBe(1);
    const url = pair.env.DATABASE_URL;
    const locker = new pg.Client(url);
    await locker.connect();
    try {
      await locker.query('begin; lock table apps');
      // The nodes see that they have missed something.
      await query(url, 'update announcement_clock set version = version + 1');
      const waiting = "from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()";
      await expect.poll(() => query(url, `select pid ${waiting}`)).toHaveLength(2);
      await query(url, `select pg_terminate_backend(pid) ${waiting}`);
    } finally {
      await locker.end();
    }
    await expect.poll(hotCount).toBe(1);
  });

  test('after both have been killed, hot apps are loaded, and a chat that waited goes on', async () => {
    const { id, app, ana, agent, ask, on, paid } = await openPayment({ tier: Tier.HOT });
    const { approvalId } = await ask(app, {}, agent);
    expect(await paid()).toBe('0.00');
    await Promise.all([pair.first, pair.second].map((node) => node.stop('SIGKILL')));
    const node = await pair.start();
    await expect
      .poll(() => connect(node, adminKey, id).app.getPoolStatistics({}))
      .toMatchObject({ hotCount: 1 });
    const person = connect(node, ana.secret);
    await person.conversation.decideApproval({ id: approvalId, decision: APPROVE });
    expect((await on(node).chat.chat({ approvalId })).status).toBe(ChatStatus.COMPLETED);
    expect((await person.ledger.listAccounts({})).accounts.map(({ available }) => available).sort()).toEqual([
      '5.00',
      '95.00',
    ]);
  });
});
