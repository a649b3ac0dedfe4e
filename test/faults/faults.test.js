// One round of every fault, under load. `npm run test:faults` runs more; FAULT_ROUNDS and FAULT_SEED choose.
import fc from 'fast-check';
import { FileStatus } from 'mandate/gen/mandate/knowledge/v1/file_pb';
import { expect, test } from 'vitest';
import { publish } from '../support/calls.js';
import { describeWith, forTest, servers } from '../support/fixtures.js';
import { connect } from '../support/tenant.js';
import { statusOf } from '../support/workflows.js';
import { startLoad } from './load.js';
import { startSite } from './site.js';

const [rounds, seed] = [Number(process.env.FAULT_ROUNDS || 1), Number(process.env.FAULT_SEED || 1)];
/** Ten calls. Each fault finds this much more in the budget, so that it runs out meanwhile. */
const stepUsd = 0.2;
const patient = { timeout: 90_000, interval: 250 };

/** Chooses from a list, in the same way for the same seed. */
function chooser(from) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: from, numRuns: 10_000 });
  let index = 0;
  return (list) => list[numbers[index++ % numbers.length] % list.length];
}

/** What a reader has missed, or had twice or out of order, with no gap reported there. */
function findBreaks(acknowledged, heard) {
  const places = new Map(acknowledged.map((id, place) => [id, place]));
  let [next, isAfterGap] = [0, false];
  return heard.filter((id) => {
    isAfterGap ||= id === 'gap';
    if (!places.has(id)) return false;
    const isBreak = isAfterGap ? places.get(id) < next : places.get(id) !== next;
    [next, isAfterGap] = [places.get(id) + 1, false];
    return isBreak;
  });
}

async function listAll(list, field) {
  const items = [];
  for (let pageToken = ''; ; ) {
    const page = await list({ pageSize: 1000, pageToken });
    items.push(...page[field]);
    pageToken = page.nextPageToken;
    if (!pageToken) return items;
  }
}

describeWith([servers, 'initdb', 'redis-server', 'weed'], 'two nodes under load', () => {
  test(`outlast every fault, and keep every promise (seed ${seed})`, {
    timeout: 240_000 * (1 + rounds),
  }, async ({ annotate }) => {
    const site = await startSite(forTest);
    const pick = chooser(seed);
    let budgetUsd = stepUsd;
    const load = await forTest(startLoad(site, chooser(seed + 1), budgetUsd.toFixed(2)));
    const { told } = load;
    const servedCount = () =>
      site.model.requests.filter(({ body }) => body.includes('Under the budget')).length;
    async function expectService(when) {
      const before = { ...told.turns };
      const idle = () =>
        told.surprises.length > 0
          ? []
          : Object.keys(before).filter((name) => told.turns[name] < before[name] + 2);
      await expect.poll(idle, { ...patient, message: when }).toEqual([]);
      expect(told.surprises, when).toEqual([]);
      for (const { httpUrl } of site.nodes)
        await expect.poll(async () => (await fetch(`${httpUrl}/readyz`)).status).toBe(200);
    }

    /** A call that is sent during an outage is refused, and does not wait for its end. */
    const refusal = () => expect.poll(() => told.refusedCallSentAt).toBeGreaterThan(performance.now());

    await expectService('at the start');
    for (let round = 0; round < rounds; round++) {
      for (const left = Object.keys(site.faults); left.length > 0; ) {
        const [name] = left.splice(left.indexOf(pick(left)), 1);
        expect(servedCount()).toBeLessThanOrEqual(Math.round(budgetUsd / 0.02));
        budgetUsd += stepUsd;
        await load.setBudget(budgetUsd.toFixed(2));
        await site.faults[name](pick, refusal);
        await expectService(`after "${name}"`);
      }
    }
    await load.finish();

    const admin = connect(site.nodes[0], load.admin.secret);
    const account = async (id) => (await admin.ledger.getAccount({ id })).account;
    await expect.poll(async () => (await account(load.payer)).held, patient).toBe('0.00');
    expect(Number((await account(load.payee)).available)).toBe(told.paid);

    const files = async () =>
      (await listAll(admin.file.listFiles, 'files'))
        .map(({ id, status, failureMessage }) => `${id} ${FileStatus[status]}${failureMessage}`)
        .sort();
    await expect.poll(files, patient).toEqual(told.files.map(({ id }) => `${id} COMPLETED`).sort());
    for (const { id, filename } of told.files)
      expect((await admin.search.search({ query: filename })).hits).toMatchObject([{ fileId: id }]);
    const runs = async () =>
      (await listAll(admin.run.listRuns, 'runs'))
        .map((run) => `${run.id} ${statusOf(run)}${run.failure?.message ?? ''}`)
        .sort();
    await expect.poll(runs, patient).toEqual(told.runs.map((id) => `${id} COMPLETED`).sort());

    const budget = async () => (await admin.budget.getBudget({ id: load.budgetId })).budget;
    await expect.poll(async () => Number((await budget()).heldUsd), patient).toBe(0);
    const spentUsd = Number((await budget()).spentUsd);
    expect(Math.round(spentUsd / 0.02)).toBeGreaterThanOrEqual(servedCount());
    expect(spentUsd).toBeLessThanOrEqual(Number(budgetUsd.toFixed(2)));
    expect(await admin.ledger.verifyLedger({})).toMatchObject({ ok: true });

    await publish(admin, 'load', 'last');
    for (const heard of load.tails) {
      await expect.poll(() => heard.at(-1), patient).toBe('last');
      expect(findBreaks([...told.signals, 'last'], heard)).toEqual([]);
    }
    expect([told.surprises, site.errors()]).toEqual([[], []]);
    await annotate(
      JSON.stringify({ ...told.turns, spentUsd, slowestRefusalMs: Math.round(told.slowestRefusalMs) }),
    );
  });
});
