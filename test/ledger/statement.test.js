import { timestampFromMs, timestampMs } from '@bufbuild/protobuf/wkt';
import { expect, test } from 'vitest';
import { outcome, range } from '../support/calls.js';
import { forSuite, sharedNode } from '../support/fixtures.js';
import { createBank, eur, everyLine } from '../support/ledger.js';

const suite = forSuite(async () => {
  const bank = await createBank(sharedNode);
  const { ledger } = bank;
  const [accountId, other] = [await bank.open(undefined, '100'), await bank.open(undefined, '5')];
  const { hold } = await ledger.createHold({ accountId, value: eur('30'), description: '=HYPERLINK("x")' });
  await ledger.capture({
    holdId: hold.id,
    toAccountId: other,
    value: eur('10'),
    description: 'Zwei, "Zeilen"\nfür Köln',
  });
  await ledger.release({ holdId: hold.id });
  await ledger.transfer({ fromAccountId: other, toAccountId: accountId, value: eur('0.5') });
  await ledger.withdraw({ accountId, value: eur('1') });
  return { ...bank, accountId, other };
});

test('a statement has each entry with its changes and the balances after it, in pages either way', async () => {
  const { ledger, accountId } = suite;
  const lines = await everyLine(ledger, accountId);
  expect(
    lines.map((line) =>
      [line.number, line.availableChange, line.heldChange, line.available, line.held].join(' '),
    ),
  ).toEqual([
    '1 100.00 0.00 100.00 0.00',
    '2 -30.00 30.00 70.00 30.00',
    '3 0.00 -10.00 70.00 20.00',
    '4 20.00 -20.00 90.00 0.00',
    '5 0.50 0.00 90.50 0.00',
    '6 -1.00 0.00 89.50 0.00',
  ]);
  for (const newestFirst of [false, true]) {
    const first = await ledger.getStatement({ accountId, newestFirst, pageSize: 4 });
    const second = await ledger.getStatement({ accountId, newestFirst, pageToken: first.nextPageToken });
    expect([[...first.lines, ...second.lines], second.nextPageToken]).toEqual([
      newestFirst ? lines.toReversed() : lines,
      '',
    ]);
  }
  expect(await outcome(ledger.getStatement({ accountId, pageToken: 'x' }))).toBe('INVALID_FIELD');
});

test('a period takes the lines from its start until before its end', async () => {
  const { ledger, accountId } = suite;
  const times = (await everyLine(ledger, accountId)).map(({ entry }) => timestampMs(entry.createTime));
  for (const [start, end] of [
    [times[1], times[4]],
    [0, times[0]],
    [times[5] + 1, times[5] + 9],
    [0, times[5] + 1],
  ]) {
    const { lines } = await ledger.getStatement({
      accountId,
      startTime: timestampFromMs(start),
      endTime: timestampFromMs(end),
    });
    expect(lines.map(({ entry }) => timestampMs(entry.createTime))).toEqual(
      times.filter((time) => time >= start && time < end),
    );
  }
});

test("as CSV, users' text stays text", async () => {
  const { csv } = await suite.ledger.exportStatement({ accountId: suite.accountId });
  const rows = csv.split('\r\n');
  expect(rows[0]).toMatch(
    /^\uFEFFline,time,purpose,currency,available_change,held_change,available,held,other_account_id,description,/,
  );
  expect(rows[2]).toContain(`,hold,EUR,-30.00,30.00,70.00,30.00,,"'=HYPERLINK(""x"")",`);
  expect(rows[3]).toContain(
    `,capture,EUR,0.00,-10.00,70.00,20.00,${suite.other},"Zwei, ""Zeilen""\nfür Köln",`,
  );
  expect(rows).toHaveLength(8);
});

test('a long statement comes in parts that join, and verifies', async () => {
  const { ledger, open } = await createBank(sharedNode);
  const [accountId, toAccountId] = [await open(undefined, '100'), await open()];
  const { hold } = await ledger.createHold({ accountId, value: eur('100') });
  const captures = range(0, 100).map(() => ({ holdId: hold.id, toAccountId, value: eur('0.01') }));
  for (const _ of range(0, 21)) await ledger.settle({ captures });
  let [csv, pageToken] = ['', ''];
  do {
    const part = await ledger.exportStatement({ accountId: toAccountId, pageToken });
    [csv, pageToken] = [csv + part.csv, part.nextPageToken];
  } while (pageToken);
  expect(csv.split('\r\n').map((row) => row.split(',')[0])).toEqual([
    '\uFEFFline',
    ...range(1, 2101).map(String),
    '',
  ]);
  expect(await ledger.verifyLedger({})).toMatchObject({ ok: true, entryCount: 2102n });
});
