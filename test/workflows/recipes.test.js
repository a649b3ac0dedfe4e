import { randomUUID } from 'node:crypto';
import { timestampDate } from '@bufbuild/protobuf/wkt';
import { Mode } from 'mandate/gen/mandate/agents/v1/app_pb';
import {
  BackoffStrategy,
  ExecutionMode,
  MemoryIsolation,
} from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { describe, expect, test } from 'vitest';
import { outcome, refusal } from '../support/calls.js';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { createWorkshop, finished, gate, statusOf } from '../support/workflows.js';

const node = forSuite((keep) => ownNode(reachingLoopback, keep));
const open = () => createWorkshop(node, forTest);
const parallel = { mode: ExecutionMode.PARALLEL };
const isolated = { memoryIsolation: MemoryIsolation.ISOLATED };

describe('saving', () => {
  const shop = forSuite((keep) => createWorkshop(node, keep));

  test('the settings have their defaults, and a zero or a false that is given stays', async () => {
    expect((await shop.addRecipe(['a'])).settings).toMatchObject({
      mode: ExecutionMode.SEQUENTIAL,
      maxRetries: 3,
      retryDelayMs: 1000,
      backoffStrategy: BackoffStrategy.EXPONENTIAL,
      perStepTimeoutSeconds: 120,
      totalTimeoutSeconds: 600,
      qualityThreshold: 0.7,
      autoLearn: true,
      parallelLimit: 5,
      memoryIsolation: MemoryIsolation.SHARED,
    });
    const settings = { maxRetries: 0, retryDelayMs: 0, qualityThreshold: 0, autoLearn: false };
    const { id } = await shop.addRecipe(['a'], { settings });
    expect((await shop.ana.recipe.getRecipe({ id })).recipe.settings).toMatchObject(settings);
  });

  const b = (more) => ['a', { key: 'b', ...more }];
  test.each([
    [
      'a cycle',
      [
        { key: 'a', dependsOn: ['b'] },
        { key: 'b', prompt: '{steps.a}' },
      ],
      { settings: parallel },
      'steps have a cycle: a needs b needs a.',
    ],
    ['a step that needs itself', b({ prompt: '{steps.b}' }), {}, 'cycle: b needs b'],
    [
      'a later step, in order',
      [{ key: 'a', prompt: '{steps.b}' }, 'b'],
      {},
      'steps[0] needs "b", which comes after it',
    ],
    ['a key twice', ['a', 'a'], {}, 'steps[1].key is "a", as an earlier one is'],
    [
      'an unknown placeholder',
      b({ prompt: 'Hi {name}' }),
      {},
      'steps[1].prompt has {name}, which is no placeholder',
    ],
    ['a misspelt one', b({ prompt: '{inputs.größe}' }), {}, 'write {{inputs.größe}}'],
    [
      'one in a resource id',
      b({ resourceId: '{steps.c}' }),
      {},
      'steps[1].resource_id has {steps.c}, but no step has that key',
    ],
    ['an unknown dependency', b({ dependsOn: ['c'] }), {}, 'depends_on has "c"'],
    [
      'an undeclared input',
      b({ prompt: '{input.y}' }),
      { inputs: [{ name: 'x' }] },
      'no such input is declared',
    ],
    ['an input twice', ['a'], { inputs: [{ name: 'x' }, { name: 'x' }] }, 'inputs[1].name is "x"'],
    [
      'a previous output in the first step',
      [{ key: 'a', prompt: '{previous_output}' }],
      {},
      'no step comes before it',
    ],
    [
      'an output with isolated memory',
      b({ prompt: '{steps.a}' }),
      { settings: isolated },
      'with isolated memory',
    ],
    [
      'a previous output with isolated memory',
      b({ prompt: '{previous_output}' }),
      { settings: isolated },
      'with isolated memory',
    ],
    ['approvers who are never asked', b({ approverUserIds: [randomUUID()] }), {}, 'Set needs_approval'],
    [
      'too much text',
      Array.from({ length: 20 }, (_, at) => ({ key: `s${at}`, prompt: 'x'.repeat(30_000) })),
      {},
      'the limit is 524,288',
    ],
  ])('%s is refused', async (_, steps, more, message) => {
    expect(await refusal(shop.addRecipe(steps, more))).toMatchObject({
      reason: 'RECIPE_INVALID',
      message: expect.stringContaining(message),
    });
  });

  test('what a step refers to must be there', async () => {
    const grounded = await shop.addApp({ mode: Mode.GROUNDED });
    const refusals = [];
    for (const step of [
      { appId: randomUUID() },
      { appId: grounded.id },
      { outputSchema: { type: 'thing' } },
      { needsApproval: true, approverUserIds: [randomUUID()] },
    ]) {
      const { reason, fields } = await refusal(shop.addRecipe(b(step)));
      refusals.push(`${reason} ${fields}`);
    }
    expect(refusals).toEqual([
      'NOT_FOUND steps[1].app_id',
      'RECIPE_INVALID steps[1].resource_id',
      'SCHEMA_INVALID steps[1].output_schema',
      'NOT_FOUND steps[1].approver_user_ids',
    ]);
  });

  test('an update changes single settings, is checked with what stays, and raises the version only for what runs', async () => {
    const { id } = await shop.addRecipe(b({ prompt: '{steps.a}' }), {
      settings: { maxRetries: 1, parallelLimit: 2 },
    });
    const update = async (fields) => (await shop.editor.recipe.updateRecipe({ id, ...fields })).recipe;
    expect(await update({ name: 'New' })).toMatchObject({ name: 'New', version: 1 });
    expect(await update({ settings: { maxRetries: 0 } })).toMatchObject({
      version: 2,
      settings: { maxRetries: 0, parallelLimit: 2 },
    });
    expect((await update({ updateMask: { paths: ['settings.parallel_limit'] } })).settings).toMatchObject({
      maxRetries: 0,
      parallelLimit: 5,
    });
    expect(await outcome(update({ settings: isolated }))).toBe('RECIPE_INVALID');
    expect(await outcome(update({ updateMask: { paths: ['steps'] } }))).toBe('RECIPE_INVALID');
    expect(await outcome(shop.ana.recipe.updateRecipe({ id, name: 'Mine' }))).toBe('PERMISSION_MISSING');
  });

  test.each([
    [{ cron: 'every day' }, 'schedule.cron'],
    [{ cron: '61 * * * *' }, 'schedule.cron'],
    [{ cron: '0 0 30 2 *' }, 'schedule.cron'],
    [{ cron: '2099-01-01T00:00:00' }, 'schedule.cron'],
    [{ cron: '0 9 * * *', timeZone: 'Berlin' }, 'schedule.time_zone'],
    [{ cron: '0 9 * * *', inputs: { x: 1 } }, 'schedule.inputs'],
  ])('the schedule %j is refused', async (schedule, field) => {
    expect(await refusal(shop.addRecipe(['a'], { schedule }))).toMatchObject({
      reason: 'INVALID_FIELD',
      fields: [field],
    });
  });

  test("a schedule's times are in its zone, and its inputs are for writers", async () => {
    const schedule = { cron: '0 9 * * *', timeZone: 'Asia/Kathmandu', inputs: { x: 'secret' } };
    const { id, nextRunTime, ...saved } = await shop.addRecipe([{ key: 'a', prompt: '{input.x}' }], {
      schedule,
    });
    expect(timestampDate(nextRunTime).toISOString()).toContain('T03:15:00');
    expect(saved).toMatchObject({ schedule, scheduleUserId: shop.editor.userId });
    expect((await shop.ana.recipe.getRecipe({ id })).recipe.schedule.inputs).toBeUndefined();
    const { recipe } = await shop.editor.recipe.updateRecipe({ id, updateMask: { paths: ['schedule'] } });
    expect([recipe.schedule, recipe.nextRunTime, recipe.scheduleUserId]).toEqual([undefined, undefined, '']);
  });
});

test('placeholders are filled in once, and other braces stay text', async () => {
  const { addRecipe, runRecipe, work, prompts } = await open();
  work.first = '{input.secret} $& {{x}}';
  const recipe = await addRecipe(
    [
      { key: 'a', prompt: 'first {input.text} {input.list} { input.tone } {{name}} {"a": {"b": 1}} {}' },
      { key: 'b', prompt: 'second {steps.a}' },
      { key: 'c', prompt: 'third {previous_output}' },
    ],
    {
      inputs: [
        { name: 'text' },
        { name: 'list' },
        { name: 'tone', defaultValue: 'dry' },
        { name: 'secret', defaultValue: 'S' },
      ],
    },
  );
  const run = await runRecipe(recipe, { inputs: { text: '{input.secret}{steps.b}', list: [1, 'two'] } });
  expect(prompts()).toEqual([
    'first {input.secret}{steps.b} [1,"two"] dry {name} {"a": {"b": 1}} {}',
    'second {input.secret} $& {{x}}',
    'third <second {input.secret} $& {{x}}>',
  ]);
  expect([statusOf(run), run.output]).toEqual(['COMPLETED', `<${prompts()[2]}>`]);
});

test('inputs that are not declared are those that the steps name', async () => {
  const { addRecipe, runRecipe } = await open();
  const recipe = await addRecipe([{ key: 'a', prompt: 'say {input.constructor}' }]);
  expect((await refusal(runRecipe(recipe, { inputs: { other: 'x' } }))).message).toBe(
    'inputs has "other", which is unknown. The inputs are constructor. inputs.constructor is required.',
  );
  expect((await runRecipe(recipe, { inputs: { constructor: '' } })).output).toBe('<say >');
});

test('a run keeps its version, also once the recipe is changed and deleted', async () => {
  const { addRecipe, ana, editor, work, toSteps, prompts } = await open();
  const { open: release, opened } = gate();
  work.a = () => opened;
  const { id } = await addRecipe(['a', 'b']);
  const { run } = await ana.recipe.runRecipe({ id });
  await expect.poll(prompts).toEqual(['a']);
  await editor.recipe.updateRecipe({ id, steps: toSteps(['a', 'changed']) });
  await editor.recipe.deleteRecipe({ id });
  release('done');
  expect(await finished(ana, run)).toMatchObject({ output: '<b>', recipeVersion: 1, recipeId: '' });
});

test('a step with no app goes to the default one', async () => {
  const { run, model } = await open();
  expect((await run([{ key: 'a', appId: '' }])).output).toBe('You have 30 days [1].');
  expect(model.take()).toContain('router');
});

test('a schedule runs as its saver, leaves out a time while a run is under way, and stops with their rights', async () => {
  const { addRecipe, editor, ana, system, work, prompts } = await open();
  const { open: release, opened } = gate();
  work.tick = () => opened;
  const schedule = { cron: '* * * * * *', inputs: { x: 'tock' }, spendLimitUsd: '90' };
  const { id } = await addRecipe([{ key: 'a', prompt: 'tick {input.x}' }], { schedule });
  const problem = async () => (await ana.recipe.getRecipe({ id })).recipe.scheduleProblem;
  const runs = async () => (await editor.run.listRuns({ recipeId: id })).runs;
  await expect.poll(problem).toBe('The run of the time before had not ended.');
  await expect.poll(prompts).toEqual(['tick tock']);
  expect(await runs()).toMatchObject([
    { userId: editor.userId, spendLimitUsd: '90', scheduleTime: { nanos: 0 } },
  ]);
  const { recipe } = await system.recipe.updateRecipe({ id, description: 'Mended by an admin' });
  expect(recipe.scheduleUserId).toBe(editor.userId);
  release('done');
  await expect.poll(async () => (await runs()).length).toBeGreaterThan(1);
  await system.consumer.revokeApiKey({ id: editor.keyId });
  await expect.poll(problem).toContain('revoked');
});
