import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Code, createClient, reasonOf } from 'mandate';
import { appFields } from '../support/furnishing.js';
import { eur } from '../support/ledger.js';
import { ask, createCustomer } from '../support/models.js';
import { connect } from '../support/tenant.js';

/** Longer than a frozen node keeps its locks. A call that takes this long has hung. */
const timeoutMs = 25_000;
const revocationMs = 1000;

/** Callers of every kind, who send a change again with its key until it is acknowledged, and keep what they were told. */
export async function startLoad({ nodes, model }, pick, budgetUsd) {
  const customer = await createCustomer(nodes[0], model);
  const { admin, agent, config } = customer;
  const [admins, agents] = [admin, agent].map(({ secret }) => nodes.map((node) => connect(node, secret)));
  const open = async () => (await admin.ledger.createAccount({ name: 'Load', currency: 'EUR' })).account.id;
  const [payer, payee] = [await open(), await open()];
  await admin.ledger.deposit({ accountId: payer, value: eur('1000000') });
  const budgetId = await customer.addBudget(budgetUsd, { consumerId: agent.consumerId });
  const { app } = await admin.app.createApp({
    ...appFields,
    mode: 3,
    modelConfigId: config.id,
  });
  const told = {
    paid: 0,
    files: [],
    runs: [],
    signals: [],
    revoked: [],
    turns: {},
    surprises: [],
    slowestRefusalMs: 0,
    /** When the newest call that has got `STORE_UNAVAILABLE` was sent. */
    refusedCallSentAt: 0,
  };
  let isRunning = true;

  /** Gives the reply, or `undefined` for a refusal that a fault explains. */
  async function attempt(clients, send, expected = [], headers = {}) {
    const startedAt = performance.now();
    try {
      return await send(pick(clients), { headers, timeoutMs });
    } catch (error) {
      const reason = reasonOf(error);
      if (error.code === Code.Unavailable && reason) {
        told.slowestRefusalMs = Math.max(told.slowestRefusalMs, performance.now() - startedAt);
        if (reason === 'STORE_UNAVAILABLE')
          told.refusedCallSentAt = Math.max(told.refusedCallSentAt, startedAt);
        return undefined;
      }
      // With no reason, the connection has broken.
      if (reason ? !expected.includes(reason) : error.code === Code.DeadlineExceeded)
        told.surprises.push(`${send}: ${error.message}`);
      return expected.includes(reason) ? {} : undefined;
    }
  }
  async function insist(send, expected) {
    const headers = { 'idempotency-key': randomUUID() };
    while (told.surprises.length === 0) {
      const reply = await attempt(admins, send, expected, headers);
      if (reply) return reply;
      await sleep(100);
    }
    return {};
  }

  const callers = {
    async transfers() {
      await insist(({ ledger }, options) =>
        ledger.transfer({ fromAccountId: payer, toAccountId: payee, value: eur('1') }, options),
      );
      return ++told.paid;
    },
    async holds() {
      const { hold } = await insist(({ ledger }, options) =>
        ledger.createHold({ accountId: payer, value: eur('2'), ttlSeconds: 3 }, options),
      );
      const capture = { holdId: hold.id, toAccountId: payee, value: eur('1') };
      const reply = await insist(({ ledger }, options) => ledger.capture(capture, options), ['HOLD_EXPIRED']);
      if (reply.$typeName) told.paid++;
      return reply;
    },
    models: () =>
      attempt(
        agents,
        (client, options) => client.model.generate(ask('Under the budget', { maxOutputTokens: 20 }), options),
        ['BUDGET_EXCEEDED'],
      ),
    async files() {
      const filename = `w${told.files.length}w`;
      const { file } = await insist((client, options) =>
        client.file.uploadFile({ filename, content: Buffer.from(`Word ${filename}.`) }, options),
      );
      return told.files.push(file);
    },
    async runs() {
      const steps = ['one', 'two'].map((key) => ({ key, prompt: key, appId: app.id }));
      await sleep(400);
      return told.runs.push(
        (await insist((client, options) => client.run.startRun({ steps }, options))).run.id,
      );
    },
    async signals() {
      const id = randomUUID();
      const reply = await attempt(agents, (client, options) =>
        client.signalChannels.publish({ channelName: 'load', payloadJson: `"${id}"` }, options),
      );
      return reply && told.signals.push(id);
    },
    async revocations() {
      const made = await attempt(admins, (client, options) =>
        client.consumer.createApiKey({ consumerId: agent.consumerId, userId: agent.userId }, options),
      );
      if (!made) return undefined;
      // So that both have it cached.
      for (const node of nodes) await works(node, made.secret);
      await insist((client, options) => client.consumer.revokeApiKey(made.apiKey, options));
      await sleep(400);
      return told.revoked.push({ secret: made.secret, at: performance.now() });
    },
    async trespasses() {
      const due = told.revoked.filter(({ at }) => at < performance.now() - revocationMs).slice(-3);
      for (const { secret } of due)
        if (await works(pick(nodes), secret)) told.surprises.push('A revoked key has worked.');
      return due.length;
    },
  };
  const working = Object.entries(callers).map(async ([name, turn]) => {
    for (told.turns[name] = 0; isRunning && told.surprises.length === 0; await sleep(pick([50, 150, 300])))
      if (await turn().catch((error) => void told.surprises.push(error.stack))) told.turns[name]++;
  });

  const reading = new AbortController();
  const tails = nodes.map(({ httpUrl }) => {
    const heard = [];
    const replies = createClient({ url: httpUrl, apiKey: agent.secret }).tail(
      { channelName: 'load', fromOldest: true },
      { signal: reading.signal },
    );
    (async () => {
      for await (const { messages, gap } of replies)
        heard.push(...(gap ? ['gap'] : []), ...messages.map(({ payloadJson }) => JSON.parse(payloadJson)));
    })().catch((error) => reading.signal.aborted || told.surprises.push(`Tail: ${error.message}`));
    return heard;
  });
  return {
    ...customer,
    told,
    tails,
    payer,
    payee,
    budgetId,
    setBudget: (limitUsd) =>
      insist(({ budget }, options) => budget.updateBudget({ id: budgetId, limitUsd }, options)),
    async finish() {
      isRunning = false;
      await Promise.all(working);
    },
    stop() {
      isRunning = false;
      told.surprises.push('Stopped.');
      reading.abort();
    },
  };
}

async function works({ httpUrl }, secret) {
  const headers = { authorization: `Bearer ${secret}`, 'content-type': 'application/json' };
  const response = await fetch(`${httpUrl}/mandate.identity.v1.AuthService/WhoAmI`, {
    method: 'POST',
    headers,
  }).catch(() => undefined);
  await response?.body.cancel();
  return response?.ok;
}
