import { randomUUID } from 'node:crypto';
import { fromBinary } from '@bufbuild/protobuf';
import { services } from 'mandate';
import { range } from '../test/support/calls.js';
import { createBank, eur } from '../test/support/ledger.js';
import { startNode } from '../test/support/node.js';
import { mustRun } from '../test/support/programs.js';
import { createStores, query } from '../test/support/stores.js';
import { alternate, figure, profiling, repeat, reportRatio } from './support/measure.js';
import { dial, frame } from './support/wire.js';

const roundSeconds = 4;
/** As many as a node has connections. */
const clients = 10;
const { createHold, capture } = services.ledger.method;

/** A node on a database of its own, and an agent with accounts that pay and as many that are paid. */
async function startLedger(keep, accountCount) {
  const { env } = await keep(createStores());
  const node = await keep(startNode(env, profiling));
  const bank = await createBank(node);
  const agent = await bank.addAgent();
  const ids = [];
  await repeat(Math.max(accountCount, 2), clients, async () =>
    ids.push(await bank.open(agent, '1000000000')),
  );
  const connection = await keep(dial(node.grpcAddress, agent.secret));
  const call = (method, request) =>
    connection.ask(method, frame(method, request), { 'idempotency-key': randomUUID() });
  let [turn, operations] = [0, 0];

  /** Holds and captures in turn, for a while, and gives how many a second. */
  async function load(width = clients) {
    const [startedAt, before] = [performance.now(), operations];
    const work = async () => {
      while (performance.now() < startedAt + 1000 * roundSeconds) {
        const from = (7919 * turn++) % accountCount;
        const { hold } = fromBinary(
          createHold.output,
          await call(createHold, { accountId: ids[from], value: eur('2.50') }),
        );
        await call(capture, {
          holdId: hold.id,
          toAccountId: ids[(from + 1) % ids.length],
          value: eur('2.50'),
        });
        operations += 2;
      }
    };
    await Promise.all(range(0, width).map(work));
    return (1000 * (operations - before)) / (performance.now() - startedAt);
  }

  async function confirm(seeded = 0) {
    const { ok, entryCount } = await bank.ledger.verifyLedger({});
    if (!ok || Number(entryCount) !== ids.length + operations + seeded)
      throw new Error('The ledger does not verify');
  }
  return { url: env.DATABASE_URL, load, confirm };
}

export async function benchLedger(keep, { accountCount, scale }) {
  const { load, confirm } = await startLedger(keep, accountCount);
  const url = (await keep(createStores())).env.DATABASE_URL;
  await mustRun('pgbench', ['--initialize', '--quiet', `--scale=${scale}`, url]);
  const pgbench = async () => {
    const report = await mustRun('pgbench', [
      '--builtin=tpcb-like',
      `--client=${clients}`,
      `--time=${roundSeconds}`,
      url,
    ]);
    return Number(/^tps = ([\d.]+)/m.exec(report)[1]);
  };
  const pairs = await alternate(load, pgbench);
  await confirm();
  reportRatio(
    `Holds and captures on ${accountCount === 1 ? 'one account' : `${figure(accountCount)} accounts`}, against tpcb-like at scale ${scale}`,
    pairs,
    'a second',
    { atLeast: 0.25 },
  );
}

export async function benchLedgerGrowth(keep) {
  const sizes = [1_000_000, 100_000];
  const ledgers = [];
  for (const entries of sizes) {
    ledgers.push(await startLedger(keep, 1000));
    await seed(ledgers.at(-1).url, entries);
  }
  const pairs = await alternate(
    ...ledgers.map(
      ({ load }) =>
        async () =>
          1e6 / (await load(1)),
    ),
  );
  for (const [index, { confirm }] of ledgers.entries()) await confirm(sizes[index]);
  reportRatio('An operation at 1,000,000 entries, against 100,000', pairs, 'µs', { atMost: 1.1 });
}

/** Holds that were made and released, with their audit events and receipts: by SQL, as the API would take a quarter of an hour. */
async function seed(url, entries) {
  await query(
    url,
    `create temporary table made as
       select gen_random_uuid() as id, organization_id, id as account_id, available, line_count + 2 * n as line
       from accounts, generate_series(1, ${entries / 2000}) n where owner_user_id is not null;
     insert into holds (id, organization_id, account_id, amount, released, description, created_at)
       select id, organization_id, account_id, 1.00, 1.00, '', now() from made;
     insert into entries (id, organization_id, purpose, amount, from_account_id, from_line, from_available, from_held,
         to_account_id, hold_id, description, created_at)
       select gen_random_uuid(), organization_id, purpose, 1.00, account_id, line - held, available - held, held,
         account_id, id, '', now()
       from made, (values ('hold', 1), ('release', 0)) step (purpose, held);
     update accounts set line_count = line_count + ${entries / 1000} where owner_user_id is not null;
     insert into audit_events (id, organization_id, action, resource, details)
       select id, organization_id, 'CreateHold', 'hold/' || hold_id, '{}' from entries where hold_id is not null;
     insert into receipts
       select organization_id, left(encode(sha256(id::text::bytea), 'base64'), 27), '', repeat('x', 300)::bytea, null, '', now() + interval '1 day'
       from entries where hold_id is not null`,
  );
  await query(url, 'vacuum analyze');
  await query(url, 'checkpoint');
}
