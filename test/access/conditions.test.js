import { expect, test } from 'vitest';
import { outcome, publish, range, refusal } from '../support/calls.js';
import { forSuite, forTest, sharedNode } from '../support/fixtures.js';
import { createTenant } from '../support/tenant.js';

const suite = forSuite(async () => {
  const tenant = await createTenant(sharedNode);
  return { ...tenant, ana: await tenant.addPerson() };
});

/** What a condition gives: true, false, or why it failed. */
async function evaluate(condition, body) {
  const { id } = await suite.deny(['audit:read'], condition);
  await forTest({ remove: () => suite.system.policy.deletePolicy({ id }) });
  const { evaluations } = await suite.system.policy.checkAccess({
    permission: 'audit:read',
    userId: suite.ana.userId,
    body,
  });
  return evaluations.at(-1).failure || evaluations.at(-1).matched;
}

test.for([
  ['user.id = "x"', 'line 1, column 9: found ='],
  ['true &&\n  usr.id == "x"', 'line 2, column 3: "usr" is not a variable'],
  ['"😀" == user.mail', 'line 1, column 12: user has no field "mail"'],
  ['user.email.endswith("x")', 'there is no function "endswith"'],
  ['startsWith(user.email, "x")', 'startsWith is called as string.startsWith(string)'],
  ['user.email.matches("(?=a)")', 'line 1, column 20: error parsing regexp'],
  ['user.email.matches(user.id)', 'must be a literal'],
  ['now.getHours("Mars/Olympus") > 1', 'Invalid time zone'],
  ['user.email', 'it must give true or false'],
  ['size(user.roles) + 1', 'it must give true or false'],
  ['user.roles == "admin"', '== does not work on list and string'],
  ['user.email != 1', '!= does not work on string and int'],
  ['"a" + 1 == 2', '+ does not work on string and int'],
  ['user.email && true', '&& does not work on string and bool'],
  ['user.email.domain == "x"', 'a string has no field "domain"'],
  ['user.email.exists(x, true)', 'a string has no items'],
  ['now > timestamp("nope")', 'line 1, column 17'],
  ['user.email.matches("a{1000}a{1000}a{1000}")', 'more than 2,000 parts'],
  ['user.email.matches("(([)]b{9}){10}c){11}") || user.id.matches("x{1,999}")', 'more than 2,000 parts'],
  ['[1].exists(x, y)', '"y" is not a variable'],
  ['user.email.replace("", user.email) == ""', 'there is no function "replace"'],
  [`${'('.repeat(2000)}true`, 'line 1, column 33: brackets are nested more than 32 deep'],
  [`${'1 + '.repeat(1000)}1 > 0`, 'nested more than 50 levels'],
  [`${'true ? true : '.repeat(290)}true`, 'nested more than 50 levels'],
  [`true${' '.repeat(4096)}`, 'the limit is 4,096'],
])('%j is refused when it is saved', async ([condition, words]) => {
  expect(await refusal(suite.deny(['audit:read'], condition))).toMatchObject({
    code: 'InvalidArgument',
    fields: ['condition'],
    message: expect.stringContaining(words),
  });
});

test.for([
  'timestamp("2026-07-01T22:30:00Z").getHours("Europe/Berlin") == 0',
  'timestamp("2026-07-01T22:30:00Z").getDate("Europe/Berlin") == 2',
  'timestamp("2026-01-01T00:00:00Z").getMinutes("Asia/Kolkata") == 30',
  'timestamp("2026-01-01T00:00:00Z").getHours("America/New_York") == 19 && now.getHours("UTC") == now.getHours()',
  'user.email.upperAscii().split("@")[1] == "EXAMPLE.COM" && matches(user.email, "^[^@]+@")',
  'user.id.matches("^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$") && size(user.roles) == 1.0 && user.attributes != null',
  'now - duration("1h") < now && user.roles.exists_one(r, r == "member") && user.roles.filter(r, false) == []',
  'type(user.roles) == list && ")))" != "((("  // (((',
  range(0, 150)
    .map((index) => `user.id != "${index}"`)
    .join(' && '),
  `${'size(['.repeat(15)}1${'])'.repeat(15)} == 1`,
])('%s is true', async (condition) => {
  expect(await evaluate(condition)).toBe(true);
});

const ten = '[0,1,2,3,4,5,6,7,8,9]';

test.for([
  [
    'nested loops',
    `${range(0, 9)
      .map((index) => `${ten}.all(v${index}, `)
      .join('')}true${')'.repeat(9)}`,
  ],
  [
    'an error that || would swallow',
    `${range(0, 9)
      .map((index) => `${ten}.all(v${index}, `)
      .join('')}true${')'.repeat(9)} || true`,
  ],
  ['a text that doubles', `[user.id]${'.map(s, s + s)'.repeat(40)}[0] == ""`],
  ['a list that doubles', `[[1]]${'.map(l, l + l)'.repeat(40)}[0].all(x, true)`],
  ['a comparison of shared parts', `[1]${'.map(l, [l, l])'.repeat(40)}.all(x, x == x)`],
  ['a large pattern on a large text', 'request.body.text.matches("(a|b){400}c")'],
])('the cost of %s is bounded', async ([, condition]) => {
  expect(await evaluate(condition, { text: 'a'.repeat(60_000) })).toContain('more than the 20,000 steps');
});

test('a pattern that would backtrack is within bounds on the largest payload', async () => {
  const tenant = await createTenant(sharedNode);
  await tenant.deny(['signals:publish'], 'request.body.payload_json.matches("^.(a+)+b.$")');
  const agent = await tenant.addAgent();
  expect(await outcome(publish(agent, 'c', 'a'.repeat(65_000)))).toBe('OK');
  expect((await refusal(publish(agent, 'c', `${'a'.repeat(65_000)}b`))).message).not.toContain('failed');
});
