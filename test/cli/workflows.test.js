import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { createDesk } from '../support/agents.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { makeFolder, mandateBin, root, run, start } from '../support/programs.js';
import { startProxy } from '../support/proxy.js';

const suite = forSuite(async (keep) => ({
  node: await ownNode({ MANDATE_OUTBOUND_ALLOW: '127.0.0.1' }, keep),
}));
const example = (name) => join(root, 'examples', 'recipes', name);
const jsonLines = (text) => text.trim().split('\n').map(JSON.parse);

/** An organization whose apps answer at once, and the command as its admin. */
async function setUp() {
  const desk = await createDesk(suite.node, forTest);
  const [admin, { path: cwd }] = [await desk.addPerson(['admin']), await forTest(makeFolder())];
  Object.assign(desk.model.script, { planner: 'done', synthesizer: 'An answer.' });
  const options = (env) => ({
    cwd,
    env: { MANDATE_URL: suite.node.httpUrl, MANDATE_API_KEY: admin.secret, ...env },
  });
  return {
    ...desk,
    admin,
    mandate: (...args) => run(process.execPath, [mandateBin, ...args], options()),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    async begin(args, env) {
      const program = await forTest(start(process.execPath, [mandateBin, ...args], options(env)));
      program.said = async (pattern) => {
        await expect.poll(() => program.stderr, { timeout: 30_000 }).toMatch(pattern);
        return pattern.exec(program.stderr)[1];
      };
      return program;
    },
  };
}

describe('mandate run', () => {
  test('runs the sequential example, with the answer alone on stdout', async () => {
    const { mandate, model } = await setUp();
    const { status, stdout, stderr } = await mandate(
      'run',
      example('briefing.yaml'),
      '--input',
      'topic=a=b, c',
    );
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'An answer.\n' });
    expect(model.by('router')[1].last).toContain('on a=b, c for a new colleague');
    expect(stderr).toMatch(/EXECUTE \(\d of \d\)\n.*facts: started\n.*facts: done in .*shorten: done in /s);
    expect(stderr).toMatch(/^draft +completed +1 +[\d.]+ m?s +\d+ +\$0\.1500$/m);
    expect(stderr).toMatch(/^Total +completed .* \$0\.4500\nQuality /m);
    expect((await mandate('recipes', 'list', '--json')).stdout).toBe('');
  });

  test('runs the parallel example through a broken connection and an approval', async () => {
    const { mandate, model, begin } = await setUp();
    const verdict = '{"decision":"revise","reasons":[]}';
    model.script.synthesizer = ({ messages }) =>
      JSON.stringify(messages).includes('give a verdict') ? verdict : 'An answer.';
    const proxy = await forTest(startProxy(suite.node.httpUrl));
    const program = await begin(['run', example('proposal-review.yaml'), '--input', 'proposal=Cake'], {
      MANDATE_URL: proxy.url,
    });
    const approvalId = await program.said(/mandate runs approve (\S+)/);
    proxy.cut();
    await program.said(/reconnecting/);
    expect((await mandate('runs', 'approvals')).stdout).toContain(`> Our verdict: ${verdict}`);
    expect((await mandate('runs', 'approve', approvalId)).stdout).toBe(
      'Approved step reply of "Proposal review".\n',
    );
    proxy.mend();
    expect(await program.exited).toBe(0);
    expect(program.stdout).toContain('An answer.');
    expect(program.stderr.match(/\w+(?=: done in)/g).filter((key) => /risks|reply/.test(key))).toEqual([
      'risks',
      'reply',
    ]);
  });

  test('shows retries, fails with its run, and resumes it', async () => {
    const { mandate, write } = await setUp();
    write('a.yaml', 'steps: [{ key: a, prompt: Count., output_schema: { type: object } }]');
    const failed = await mandate(
      'run',
      'a.yaml',
      '--setting',
      'max_retries=1',
      '--setting',
      'retry_delay_ms=5',
    );
    expect(failed.status).toBe(1);
    expect(failed.stderr).toMatch(
      /a: failed, trying again in 5 ms.*a: started, attempt 2.*The run has failed/s,
    );

    const poor = await mandate(
      'run',
      example('briefing.yaml'),
      '--input',
      'topic=a',
      '--spend-limit',
      '0.01',
    );
    const [, id] = /mandate runs resume (\S+)/.exec(poor.stderr);
    const resumed = await mandate('runs', 'resume', id, '--spend-limit', '1000', '--json');
    expect(jsonLines(resumed.stdout)).toMatchObject([
      { status: 'RUN_STATUS_COMPLETED', output: 'An answer.' },
    ]);
    expect(jsonLines(resumed.stderr).at(-1).type).toBe('EVENT_TYPE_RUN_COMPLETED');
    expect((await mandate('runs', 'list', '--status', 'failed')).stdout).toMatch(/^ID .*\n.* failed .* a\n$/);
    expect((await mandate('runs', 'show', id, '--step', 'shorten')).stdout).toMatch(
      /> Shorten .*\n\nAn answer\.\n$/s,
    );
  });

  test('leaves the run going after Ctrl+C, and fails for one that is cancelled or denied', async () => {
    const { mandate, write, begin } = await setUp();
    write('a.yaml', 'steps: [{ key: a, prompt: Wait., needs_approval: yes }]');
    const program = await begin(['run', 'a.yaml']);
    const approvalId = await program.said(/mandate runs approve (\S+)/);
    expect(await program.stop('SIGINT')).toBe(1);
    const id = await program.said(/To cancel it: mandate runs cancel (\S+)/);
    expect((await mandate('runs', 'show', id)).stdout).toContain(
      `a waits: mandate runs approve ${approvalId}`,
    );
    await mandate('runs', 'cancel', id);
    expect(await mandate('runs', 'watch', id)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('was cancelled'),
    });
    expect((await mandate('runs', 'delete', id)).stdout).toBe(`Deleted ${id}.\n`);

    const second = await begin(['run', 'a.yaml']);
    await mandate('runs', 'deny', await second.said(/mandate runs approve (\S+)/));
    expect(await second.exited).toBe(1);
    expect(second.stderr).toContain('a: denied');
  });

  test('runs a goal, alone or with a file, and leaves a memory', async () => {
    const { mandate, addApp, write } = await setUp();
    const app = await addApp();
    const goal = ['--goal', 'How much leave?', '--app', 'Front desk', '--model', 'main', '--json'];
    const alone = JSON.parse((await mandate('run', ...goal, '--complexity', 'simple')).stdout);
    expect(alone).toMatchObject({
      status: 'RUN_STATUS_COMPLETED',
      mode: 'RUN_MODE_AUTONOMOUS',
      steps: [{ appId: app.id }],
    });
    const [, id] = /\n(\S+) .*How much leave/.exec(
      (await mandate('memories', 'list', '--app', 'Front desk')).stdout,
    );
    expect((await mandate('memories', 'delete', id)).stdout).toBe(`Deleted ${id}.\n`);

    write('a.yaml', 'steps: [{ key: a, prompt: Count. }]');
    const flags = [
      '--error-strategy',
      'skip',
      '--fast',
      '--no-learning',
      '--no-memory',
      '--no-quality-check',
    ];
    expect(JSON.parse((await mandate('run', 'a.yaml', ...goal, ...flags, '--no-wait')).stdout)).toMatchObject(
      {
        mode: 'RUN_MODE_HYBRID',
        options: {
          errorStrategy: 'ERROR_STRATEGY_SKIP',
          fast: true,
          enableLearning: false,
          enableMemory: false,
          skipQualityCheck: true,
        },
      },
    );
  });
});

test("the docs' recipe is saved, shown, saved again, run by name, and deleted", async () => {
  const { mandate, addApp, write, ana } = await setUp();
  const app = await addApp();
  const [, text] = /```yaml\n(.*?)```/s.exec(readFileSync(join(root, 'docs/recipe-files.md'), 'utf8'));
  const save = async (content) => {
    write('a.yaml', content);
    const { updateTime: _, ...recipe } = JSON.parse(
      (await mandate('recipes', 'save', 'a.yaml', '--json')).stdout,
    );
    return recipe;
  };
  const first = await save(text.replace('ana@example.com', ana.email.toUpperCase()));
  expect(first).toMatchObject({
    settings: { mode: 'EXECUTION_MODE_PARALLEL' },
    schedule: { timeZone: 'Europe/Berlin', inputs: { team: 'Sales' } },
    steps: [{ appId: app.id, onFailure: 'ON_FAILURE_SKIP' }, { approverUserIds: [ana.userId] }],
  });
  expect(await save((await mandate('recipes', 'show', 'Weekly report')).stdout)).toEqual(first);

  const bare = await save('name: Weekly report\nsteps: [{ key: a, prompt: Count. }]');
  expect(bare).toMatchObject({
    id: first.id,
    version: 2,
    inputs: [],
    settings: { mode: 'EXECUTION_MODE_SEQUENTIAL' },
  });
  expect(bare.schedule).toBeUndefined();
  expect((await mandate('run', 'Weekly report')).stdout).toBe('An answer.\n');
  expect((await mandate('recipes', 'insights', first.id)).stdout).toMatch(/^success +1 of 1 /m);
  expect((await mandate('recipes', 'delete', 'Weekly report')).stdout).toBe(`Deleted ${first.id}.\n`);
});

describe('a recipe file', () => {
  const text = `name: “Café” – 5 €
inputs: [{ name: 1_10, default: 007 }, no]
steps:
  - &first
    key: no
    prompt: 1.10 # a comment
  - <<: *first
    key: 007
    depends_on: no
    prompt: |
      Größe

      {input.no}
    output_schema: { properties: { a: { type: string, enum: [1.10, no] }, b: { type: [number, null], minimum: 0.50 } } }
`;

  test.for([
    ['UTF-8 with a mark, and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', iconv.encode(text, 'utf-16')],
    ['Windows-1252, and CR', iconv.encode(text.replaceAll('\n', '\r'), 'windows-1252')],
  ])('keeps its text in %s', async ([, content]) => {
    const { mandate, write } = await setUp();
    write('a.yaml', content);
    expect(JSON.parse((await mandate('recipes', 'save', 'a.yaml', '--json')).stdout)).toMatchObject({
      name: '“Café” – 5 €',
      inputs: [{ name: '1_10', defaultValue: '007' }, { name: 'no' }],
      steps: [
        { key: 'no', prompt: '1.10' },
        {
          key: '007',
          dependsOn: ['no'],
          prompt: 'Größe\n\n{input.no}\n',
          outputSchema: {
            properties: { a: { enum: ['1.10', 'no'] }, b: { type: ['number', 'null'], minimum: 0.5 } },
          },
        },
      ],
    });
  });

  describe('is refused with its line', () => {
    test.for([
      ['promt: Hi', /line 3: .* no key "promt"\. Did you mean prompt\?/],
      ['prompt: Hi\n    on_failure: go', /line 4: on_failure must be one of stop, skip, not "go"/],
      ['prompt: {input.a}', /line 3: prompt must be text.* in quotes/],
      ['prompt: Fix #12', /line 3: #12 would begin a comment/],
      ['prompt: Hi\n\tapp: a', /line 4: .* a tab/],
      ['prompt: Hi\n    app: Nobody', /line 4: No app is named "Nobody"/],
      ['prompt: Hi\n    output_schema: &a { not: *a }', /line 4: Aliases/],
      [
        'prompt: Hi\nsettings:\n  max_retries: 99',
        /line 5: settings\.max_retries is .*20.* \(INVALID_FIELD\)/,
      ],
      ['prompt: Use {steps.b}', /line 3: .*steps\.b/],
    ])('for %j', async ([rest, message]) => {
      const { mandate, write } = await setUp();
      write('a.yaml', `steps:\n  - key: a\n    ${rest}\n`);
      expect(await mandate('run', 'a.yaml')).toEqual({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    });
  });
});
