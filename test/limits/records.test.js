import { timestampFromDate } from '@bufbuild/protobuf/wkt';
import { expect, test } from 'vitest';
import { burst, outcome, range, refusal } from '../support/calls.js';
import { sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

const at = (time) => timestampFromDate(new Date(`2030-01-01T${time}Z`));

async function setUp() {
  const tenant = await createTenant(sharedNode);
  const { consumerId } = await tenant.addAgent();
  const limits = tenant.system.rateLimit;
  return {
    limits,
    consumerId,
    add: async (record) => (await limits.createRateLimit({ consumerId, ...record })).rateLimit,
  };
}

test('a record is read, listed, changed and deleted', async () => {
  const { limits, consumerId, add } = await setUp();
  const record = await add({
    perSecond: 1n,
    perMonth: 10n ** 12n,
    startTime: at('10:00'),
    endTime: at('11:00'),
  });
  const { id } = record;
  expect((await limits.getRateLimit({ id })).rateLimit).toEqual(record);
  expect((await limits.listRateLimits({ consumerId })).rateLimits).toEqual([record]);
  expect((await limits.updateRateLimit({ id, perDay: 5n })).rateLimit).toEqual({ ...record, perDay: 5n });
  const { rateLimit } = await limits.updateRateLimit({
    id,
    updateMask: { paths: ['per_second', 'end_time'] },
  });
  expect(rateLimit).toEqual({ ...record, perDay: 5n, perSecond: 0n, endTime: undefined });
  await limits.deleteRateLimit({ id });
  expect(await outcome(limits.getRateLimit({ id }))).toBe('NOT_FOUND');
});

test('mistakes are named', async () => {
  const { limits, consumerId, add } = await setUp();
  const { id } = await add({ startTime: at('10:00') });
  const attempts = {
    per_hour: () => add({ perHour: -2n }),
    scope: () => add({ scope: 'SignalService' }),
    end_time: () => limits.updateRateLimit({ id, endTime: at('09:00') }),
    hour: () => limits.getActiveLimits({ consumerId, hour: '2030-02-30-10' }),
  };
  for (const [field, attempt] of Object.entries(attempts))
    expect((await refusal(attempt())).fields).toEqual([field]);
});

test('the limits of an hour sum the records that touch it', async () => {
  const { limits, consumerId, add } = await setUp();
  const early = await add({ perMinute: 100n, startTime: at('09:00'), endTime: at('11:00') });
  const late = await add({ perMinute: 50n, perDay: 7n, startTime: at('10:59:59') });
  const scoped = await add({ scope: 'mandate.signals.v1.SignalService', perHour: 3n, endTime: at('09:30') });
  const during = async (hour) => (await limits.getActiveLimits({ consumerId, hour })).limits;
  expect(await during('2030-01-01-09')).toMatchObject([
    { scope: '', perMinute: 100n, perDay: -1n, rateLimitIds: [early.id] },
    { scope: scoped.scope, perMinute: -1n, perHour: 3n, rateLimitIds: [scoped.id] },
  ]);
  expect(await during('2030-01-01-10')).toMatchObject([
    { perMinute: 150n, perDay: 7n, rateLimitIds: [early.id, late.id] },
  ]);
  expect(await during('2030-01-01-11')).toMatchObject([{ perMinute: 50n }]);
  expect((await during('2029-12-31-23'))[0]).toMatchObject({ perMinute: -1n, rateLimitIds: [] });
});

test('a consumer has at most 1,000 records', async () => {
  const { add } = await setUp();
  for (const _ of range(0, 111)) await Promise.all(range(0, 9).map(() => add({})));
  expect(await burst(100, () => add({}))).toEqual({ OK: 1, CAP_REACHED: 99 });
});
