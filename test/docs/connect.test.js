// Runs the lines of docs/connect.md, and has Python's official clients use a tool.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWith, forSuite, openNode, testAll } from '../support/fixtures.js';
import { makeFolder, mustRun, root } from '../support/programs.js';
import { createVendorCustomer } from '../support/vendors.js';

const examples = [
  ...readFileSync(join(root, 'docs/connect.md'), 'utf8').matchAll(/^## (.+)\n[^`]*```(\w+)\n([\s\S]+?)```/gm),
].map(([, title, language, code]) => ({ title, language, code }));
const printed = {
  'OpenAI Agents SDK': 'Sunny in Oslo\n',
  'An MCP client': '{"files":[],"notice":"Nothing was found."}\n',
};

const suite = forSuite(async (keep) => {
  const node = openNode;
  const { agent, server } = await createVendorCustomer(node, keep);
  const run = (command, args, code) =>
    mustRun(command, [...args, code.replaceAll('http://127.0.0.1:8080', node.httpUrl)], {
      cwd: root,
      env: { MANDATE_API_KEY: agent.secret },
    });
  return { run, server };
});

test.for(examples.filter(({ language }) => language === 'js'))('$title', async ({ title, code }) => {
  expect(await suite.run(process.execPath, ['--input-type=module', '-e'], code)).toBe(
    printed[title] ?? 'Hello\n',
  );
});

describeWith([testAll, 'python3'], 'in Python', () => {
  const python = forSuite(async (keep) => {
    const { path } = await keep(makeFolder());
    await mustRun('python3', ['-m', 'venv', path]);
    const packages = ['openai', 'anthropic', 'openai-agents', 'langchain-openai', 'mcp'];
    await mustRun(join(path, 'bin', 'pip'), ['install', '-q', '--no-compile', ...packages]);
    return { run: (code) => suite.run(join(path, 'bin', 'python'), ['-c'], code) };
  }, 400_000);

  test.for(examples.filter(({ language }) => language === 'python'))('$title', async ({ title, code }) => {
    expect(await python.run(code)).toBe(printed[title] ?? 'Hello\n');
  });

  test('the official clients use tools, streamed and not, passed on and translated', async () => {
    const lines = (await python.run(readFileSync(join(root, 'test/docs/exchanges.py'), 'utf8')))
      .trim()
      .split('\n');
    expect(lines).toEqual([...Array(7).fill('Sunny in Oslo'), '2026-07-28 6 {"id":1}']);
  });
});
