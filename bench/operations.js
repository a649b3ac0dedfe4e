import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';
import { outcome } from '../test/support/calls.js';
import { allAreas, createHouse } from '../test/support/furnishing.js';
import { createLibrary } from '../test/support/knowledge.js';
import { createBank, eur } from '../test/support/ledger.js';
import { startModelServer } from '../test/support/models.js';
import { adminKey, startNode } from '../test/support/node.js';
import { createStores, query } from '../test/support/stores.js';
import { createAgent } from '../test/support/tenant.js';
import { cpuPerUnit, percentile, profiling, repeat } from './support/measure.js';

/** As it is outside the tests. */
const shedding = { MANDATE_CALL_WAIT_SECONDS: '' };
const residentMb = (pid, field = 'VmRSS') =>
  Math.round(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
const at = (values, share) => Math.round(percentile(values, share));

export async function benchRestart(keep) {
  const { env } = await keep(createStores({ embedded: true }));
  const model = await keep(startModelServer());
  const first = await keep(startNode({ ...env, MANDATE_OUTBOUND_ALLOW: model.address }));
  await (await createHouse(first, model.url)).need(...allAreas.filter((area) => area !== 'runs'));
  const { add } = await createLibrary(first);
  await add(
    'notes.md',
    Array.from({ length: 5000 }, (_, n) => `# Note ${n}\n\n${`word${n} `.repeat(100)}`).join('\n\n'),
  );
  await first.stop();
  const times = [];
  for (let round = 1; round <= 7; round++) {
    const startedAt = performance.now();
    const node = await startNode(env);
    if (!(await fetch(`${node.httpUrl}/readyz`)).ok) throw new Error('It is not ready');
    times.push(performance.now() - startedAt);
    await node.stop();
  }
  console.log(
    `An embedded node is ready again in ${at(times, 0.5)} ms (${at(times, 0)}–${at(times, 1)}); the target is 3,000`,
  );
}

export async function benchIdle(keep) {
  const { pid, databaseUrl } = await keep(startNode((await keep(createStores())).env));
  const text = 'select xact_commit from pg_stat_database where datname = current_database()';
  const countCommits = async () => Number((await query(databaseUrl, text))[0].xact_commit);
  await sleep(60_000);
  const seconds = 30;
  const commitsBefore = await countCommits();
  const [microseconds] = await cpuPerUnit([pid], () => sleep(1000 * seconds, seconds));
  const commitRate = ((await countCommits()) - commitsBefore) / seconds;
  console.log(
    `An idle scaled node: ${residentMb(pid)} MB, and ${(microseconds / 10_000).toFixed(1)}% of a core; the targets are 200 and 3`,
  );
  console.log(`It asks PostgreSQL for ${commitRate.toFixed(0)} transactions a second`);
}

/** Transfers on one account, sent by the clock at ten times the rate that the node has just carried, beside a few calls of others. */
export async function benchOverload(keep) {
  const node = await keep(startNode({ ...(await keep(createStores())).env, ...shedding }, profiling));
  const { id, open, balances } = await createBank(node);
  const [fromAccountId, toAccountId] = [await open(undefined, '100000000'), await open()];
  const pool = new Pool(node.httpUrl, { connections: 3000 });
  const request = {
    method: 'POST',
    path: '/mandate.ledger.v1.LedgerService/Transfer',
    headers: { authorization: `Bearer ${adminKey}`, 'x-org-id': id, 'content-type': 'application/json' },
    body: JSON.stringify({ fromAccountId, toAccountId, value: eur('1') }),
  };
  const bystander = await createAgent(node);
  let [times, servedCount] = [{}, 0];
  /** Notes how long a call took, under what it gives. */
  async function time(call) {
    const startedAt = performance.now();
    const name = await call();
    times[name] ??= [];
    times[name].push(performance.now() - startedAt);
  }
  const transfer = () =>
    time(async () => {
      const { statusCode, body } = await pool.request(request);
      await body.dump();
      if (statusCode === 200) servedCount++;
      return statusCode;
    });
  const askAside = () => [
    time(async () => `Another organization, from the cache, ${await outcome(bystander.auth.whoAmI({}))}`),
    time(
      async () =>
        `Another organization, from PostgreSQL, ${await outcome(bystander.ledger.listAccounts({}))}`,
    ),
  ];
  async function measureRate() {
    const startedAt = performance.now();
    await repeat(2000, 10, transfer);
    return Math.round(2_000_000 / (performance.now() - startedAt));
  }
  await measureRate();
  const [rate, restingMb, seconds] = [await measureRate(), residentMb(node.pid), 15];

  await Promise.all(askAside());

  times = {};
  const asides = [];
  const asking = setInterval(() => asides.push(...askAside()), 100);
  const [sent, startedAt] = [[], performance.now()];
  for (; sent.length < 10 * rate * seconds; await sleep(5))
    while (sent.length < (10 * rate * Math.min(performance.now() - startedAt, 1000 * seconds)) / 1000)
      sent.push(transfer());
  clearInterval(asking);
  await Promise.all([...sent, ...asides]);
  console.log(
    `It carries ${rate} transfers a second. Of ${sent.length} sent in ${seconds} s, and answered in ${Math.round((performance.now() - startedAt) / 1000)} s:`,
  );
  for (const [status, list] of Object.entries(times))
    console.log(`  ${status}: ${list.length}, p50 ${at(list, 0.5)} ms, p99 ${at(list, 0.99)} ms`);
  console.log(
    `Its memory went from ${restingMb} MB to at most ${residentMb(node.pid, 'VmHWM')}. Then it carried ${((await measureRate()) / rate).toFixed(2)}× as many as before`,
  );
  if (Number.parseInt((await balances(toAccountId))[0], 10) !== servedCount)
    throw new Error('The balance is not what was acknowledged');
  await pool.close();
}
