import { timestampFromMs } from '@bufbuild/protobuf/wkt';
import fc from 'fast-check';
import { retryDelayMsOf, services } from 'mandate';
import { Period } from 'mandate/gen/mandate/limits/v1/rate_limit_pb';
import { expect, test } from 'vitest';
import { openTail, outcome, publish, publishAll, range, refusal } from '../support/calls.js';
import { describeContract } from '../support/fixtures.js';
import { connect, createTenant } from '../support/tenant.js';

const batchScope = `${services.signal.typeName}/PublishBatch`;

describeContract('counting calls', {}, (node) => {
  async function limited(...records) {
    const tenant = await createTenant(node);
    const agent = await tenant.addAgent();
    const { rateLimit: limits } = tenant.system;
    const { consumerId } = agent;
    const ids = [];
    for (const record of records)
      ids.push((await limits.createRateLimit({ consumerId, ...record })).rateLimit.id);
    return {
      tenant,
      agent,
      limits,
      ids,
      ping: () => outcome(agent.auth.whoAmI({})),
      counts: async () =>
        (await limits.getCounters({ consumerId })).counters.map(({ callsMade }) => Number(callsMade)),
    };
  }

  async function headersOf(call) {
    let headers;
    await call({
      onHeader: (received) => {
        headers = received;
      },
    });
    return ['limit', 'remaining', 'reset'].map((name) => headers.get(`x-rate-limit-${name}`));
  }

  test('with no limit nothing is counted or reported', async () => {
    const { agent, counts } = await limited({ perSecond: -1n });
    expect(await headersOf((options) => agent.auth.whoAmI({}, options))).toEqual([null, null, null]);
    expect(await counts()).toEqual([]);
  });

  test('all six periods count, each with its own length, and the headers tell of the shortest', async () => {
    const record = { perSecond: 90n, perMinute: 80n, perHour: 70n, perDay: 60n, perWeek: 50n, perMonth: 40n };
    const { agent, limits } = await limited(record);
    expect(await headersOf((options) => agent.auth.whoAmI({}, options))).toEqual(['90', '89', '1']);
    const { counters } = await limits.getCounters({ consumerId: agent.consumerId });
    expect(counters.map(({ limit }) => limit)).toEqual(Object.values(record));
    expect(counters.slice(1)).toMatchObject(
      Object.entries({ MINUTE: 60, HOUR: 3600, DAY: 86_400, WEEK: 604_800, MONTH: 2_592_000 }).map(
        ([name, seconds]) => ({
          period: Period[name],
          callsMade: 1n,
          resetInSeconds: expect.closeTo(seconds, -1),
        }),
      ),
    );
  });

  test('positive values are summed, and a burst gets exactly their sum', async () => {
    const { ping, counts } = await limited(
      { perHour: 60n },
      { perHour: 40n, perDay: 500n },
      { perHour: -1n },
    );
    const outcomes = await Promise.all(range(0, 300).map(ping));
    expect(outcomes.filter((result) => result === 'OK')).toHaveLength(100);
    expect(new Set(outcomes)).toEqual(new Set(['OK', 'RATE_LIMITED']));
    expect(await counts()).toEqual([100, 100]);
  });

  test('each call of a burst is told a remainder of its own', async () => {
    const { agent } = await limited({ perHour: 50n });
    const answers = await Promise.all(
      range(0, 50).map(() => headersOf((options) => agent.auth.whoAmI({}, options))),
    );
    expect(answers.map(([, remaining]) => Number(remaining)).sort((a, b) => a - b)).toEqual(range(0, 50));
  });

  test('a refusal names the shortest exceeded period, and says to wait for the longest', async () => {
    const { agent, ping } = await limited({ perMinute: 5n, perHour: 1n, perDay: 1n });
    await ping();
    const { message, error } = await refusal(agent.auth.whoAmI({}));
    expect(message).toMatch(
      /^Too many requests\. The limit for this consumer is 1 per hour\. Try again in 86,\d+ s\.$/,
    );
    expect(Number(error.metadata.get('x-rate-limit-reset'))).toBeCloseTo(3600, -1);
    expect(Number(error.metadata.get('retry-after'))).toBe(Math.ceil(retryDelayMsOf(error) / 1000));
  });

  test('a window opens again, though refused calls keep coming', async () => {
    const { agent, counts } = await limited({ perSecond: 5n, perDay: 100n });
    const send = () => outcome(publishAll(agent, 'c', range(0, 5)));
    expect([await send(), await send()]).toEqual(['OK', 'RATE_LIMITED']);
    await expect.poll(send).toBe('OK');
    expect((await counts())[1]).toBe(10);
  });

  test('a batch counts by its messages, a bad one as one call, and a stream as one', async () => {
    const { agent, counts } = await limited({ perHour: 10n });
    await publishAll(agent, 'c', range(0, 6));
    expect(await outcome(publishAll(agent, 'c', range(0, 5)))).toBe('RATE_LIMITED');
    const hopeless = await refusal(publishAll(agent, 'c', range(0, 11)));
    expect([hopeless.message, retryDelayMsOf(hopeless.error)]).toEqual([
      expect.stringContaining('at most 10 in a batch'),
      undefined,
    ]);
    expect(await outcome(publishAll(agent, 'bad name', range(0, 3)))).toBe('INVALID_FIELD');
    expect((await openTail(agent, { channelName: 'c', fromOldest: true })).values).toEqual(range(0, 6));
    expect(await counts()).toEqual([8]);
  });

  test('a large batch counts like a small one', async () => {
    const { agent, counts } = await limited({ perHour: 4n });
    const send = () => outcome(publishAll(agent, 'c', Array(2).fill('x'.repeat(60_000))));
    expect([await send(), await send(), await send(), await counts()]).toEqual([
      'OK',
      'OK',
      'RATE_LIMITED',
      [4],
    ]);
  });

  test("a consumer's keys share its counters, and other consumers have their own", async () => {
    const { tenant, agent, ping } = await limited({ perHour: 1n });
    const other = await tenant.addAgent();
    const { secret } = await tenant.system.consumer.createApiKey({
      consumerId: agent.consumerId,
      userId: other.userId,
    });
    await ping();
    expect(await outcome(connect(node, secret).auth.whoAmI({}))).toBe('RATE_LIMITED');
    expect(await outcome(other.auth.whoAmI({}))).toBe('OK');
  });

  test('a reset, a change and a deletion each hold at once', async () => {
    const {
      agent,
      limits,
      ids: [id],
      ping,
    } = await limited({ perHour: 1n });
    const twice = async () => [await ping(), await ping()];
    expect(await twice()).toEqual(['OK', 'RATE_LIMITED']);
    await limits.resetCounters({ consumerId: agent.consumerId });
    expect(await twice()).toEqual(['OK', 'RATE_LIMITED']);
    await limits.updateRateLimit({ id, perHour: 2n });
    expect(await twice()).toEqual(['OK', 'RATE_LIMITED']);
    await limits.deleteRateLimit({ id });
    expect(await twice()).toEqual(['OK', 'OK']);
  });

  test('a record comes into force and goes out of it by the clock', async () => {
    const [startTime, endTime] = [1500, 3000].map((offset) => timestampFromMs(Date.now() + offset));
    const { ping } = await limited({ perHour: 1n, startTime, endTime });
    expect([await ping(), await ping()]).toEqual(['OK', 'OK']);
    await expect.poll(ping).toBe('RATE_LIMITED');
    await expect.poll(ping).toBe('OK');
  });

  test('records for a service or a method count apart, as a model says', async () => {
    const scopes = ['', services.signal.typeName, batchScope, services.signalChannels.typeName];
    const amount = fc.integer({ min: -1, max: 12 });
    const record = fc.record({ scope: fc.constantFrom(...scopes), perHour: amount, perDay: amount });
    const calls = fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 8, maxLength: 16 });
    const property = fc.asyncProperty(fc.array(record, { maxLength: 4 }), calls, async (records, sizes) => {
      const { agent, counts } = await limited(
        ...records.map((r) => ({ ...r, perHour: BigInt(r.perHour), perDay: BigInt(r.perDay) })),
      );
      const windows = ['perHour', 'perDay']
        .flatMap((period) =>
          scopes.toSorted().map((scope) => ({
            scope,
            used: 0,
            limit: records.reduce((sum, r) => sum + (r.scope === scope && r[period] > 0 ? r[period] : 0), 0),
          })),
        )
        .filter(({ limit }) => limit > 0);
      for (const size of sizes) {
        const name = size ? batchScope : `${services.signalChannels.typeName}/Publish`;
        const covering = windows.filter(({ scope }) => name.startsWith(scope));
        const fits = covering.every(({ used, limit }) => used + (size || 1) <= limit);
        if (fits) for (const window of covering) window.used += size || 1;
        const call = size ? publishAll(agent, 'c', range(0, size)) : publish(agent, 'c', 0);
        expect(await outcome(call)).toBe(fits ? 'OK' : 'RATE_LIMITED');
      }
      expect(await counts()).toEqual(windows.map(({ used }) => used));
    });
    await fc.assert(property, { seed: 11, numRuns: 25 });
  });
});
