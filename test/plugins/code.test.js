import { expect, test } from 'vitest';
import { call, createDesk } from '../support/agents.js';
import { refusal } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { tryTool } from '../support/plugins.js';
import { createAgent } from '../support/tenant.js';

const suite = forSuite(async (keep) => {
  const node = await ownNode(
    { MANDATE_OUTBOUND_ALLOW: '127.0.0.1', MANDATE_PLUGIN_COMPUTE_SECONDS: '2' },
    keep,
  );
  return { node, admin: await createAgent(node, ['admin']) };
});
const run = (code, more) => tryTool(suite.admin, 'mandate.code', 'run_javascript', { code, ...more });

test('gives the result and the log, from the input', async () => {
  const code = `console.log('Of', input, 2n); console.error(new Set([NaN])); Math.max(...input.prices)`;
  expect(await run(code, { input: { prices: [3, 7] } })).toEqual({
    result: 7,
    log: 'Of {"prices":[3,7]} 2\n["NaN"]',
  });
});

test.each([
  ['const a = 2;\na * 3 // six', 6],
  ['const a = 2;\nreturn a * 3 // six', 6],
  ['function twice(n) { return 2 * n }\ntwice(3);', 6],
  ['const a = await Promise.resolve(2); a * 3', 6],
  ['if (true) return await Promise.resolve(6);', 6],
  ['async function main() { await 0; return 6 }\nmain()', 6],
  ['const input = 6; input', 6],
  ['total = 0; for (const n of [1, 2, 3]) total += n; total', 6],
  ['const a = 1, b = 2\n{ a, b }', { a: 1, b: 2 }],
  ['const a = 1, b = 2;\n{ a, b } // both', { a: 1, b: 2 }],
  ['const a = 1; {\n  a,\n  b: { c: 2 },\n};\n', { a: 1, b: { c: 2 } }],
  ['const a = 6;\nif (a)\n{ a }', 6],
  ['const a = 1;', null],
  ['[2n ** 64n, NaN, -Infinity, undefined]', ['18446744073709551616', 'NaN', '-Infinity', null]],
  ['[new Map([["a", 1]]), new Map([[1, 2]]), new Uint8Array(1)]', [{ a: 1 }, [[1, 2]], [0]]],
  ['[new Date(0), new RangeError("No")]', ['1970-01-01T00:00:00.000Z', 'RangeError: No']],
  ['const b = [1], a = { b, c: b }; a.self = new Set([a]); a', { b: [1], c: [1], self: ['[circular]'] }],
  ['"a\\ud800"', 'a\ufffd'],
])('takes %j', async (code, result) => {
  expect(await run(code)).toEqual({ result, log: '' });
});

test('runs the code once, keeps nothing, and has nothing but the language', async () => {
  const code = `console.log(globalThis.seen); globalThis.seen = true;
    return [typeof context, typeof fetch, typeof process, typeof require, typeof host, typeof input].join()`;
  const expected = { result: Array(6).fill('undefined').join(), log: 'undefined' };
  expect([await run(code), await run(code)]).toEqual([expected, expected]);
});

test.each([
  ['1;\nconst = 2', 'TOOL_FAILED', /SyntaxError: .* \(at line 2\)/],
  ['if (input) return 1;\n\nconst = 2', 'TOOL_FAILED', /SyntaxError: .* \(at line 3\)/],
  [
    'console.log("Hm");\nreturn null.a',
    'TOOL_FAILED',
    /TypeError: .* \(at line 2\)\. Its log ends with: Hm$/,
  ],
  ['throw { code: 1n }', 'TOOL_FAILED', /threw \{"code":"1"\}/],
  ['import fs from "fs"', 'TOOL_FAILED', /no modules, network/],
  ['require("fs")', 'TOOL_FAILED', /no modules, network/],
  ['await import("./lib.js")', 'TOOL_FAILED', /cannot be imported/],
  ['await new Promise(() => {})', 'TOOL_FAILED', /nothing will settle/],
  ['const f = () => f() + 1; f()', 'TOOL_FAILED', /stack overflow/],
  ['for (const all = []; ; ) all.push(new Uint8Array(2 ** 20))', 'TOOL_TOO_COSTLY', /64 MB of memory/],
  ['"a".repeat(20_000)', 'TOOL_TOO_COSTLY', /20,002 characters as JSON; the limit is 12,000/],
  ['"a".repeat(2e6)', 'TOOL_TOO_COSTLY', /Make it give less/],
  ['let a = []; for (let n = 0; n < 99; n++) a = [a]; a', 'TOOL_TOO_COSTLY', /nested more than 30/],
  ['for (;;);', 'TOOL_TOO_COSTLY', /endless loop/],
  ['', 'TOOL_ARGUMENTS_INVALID', /code/],
])('explains the failure of %j', async (code, reason, message) => {
  expect(await refusal(run(code))).toMatchObject({ reason, message: expect.stringMatching(message) });
});

test('cuts a long log, and keeps the result', async () => {
  const { result, log } = await run('for (let n = 0; n < 1000; n++) console.log("a".repeat(100)); 1');
  expect(result).toBe(1);
  expect(log).toMatch(/^[a\n]{11900,12000}…$/);
});

test("an app's model reads its mistake, and mends it", async () => {
  const { model, addApp, ask } = await createDesk(suite.node, forTest);
  const attempts = ['dayz * 8', 'input.days * 8'];
  model.script.planner = ({ results }) =>
    results.length < 2
      ? [call('run_javascript', { code: attempts[results.length], input: { days: 30 } })]
      : 'done';
  await ask(await addApp({ pluginPids: ['mandate.code'] }));
  expect(model.by('planner').at(-1).results).toEqual([
    expect.stringMatching(/ReferenceError: .*dayz.* \(at line 1\)/),
    expect.stringContaining('"result":240'),
  ]);
});
