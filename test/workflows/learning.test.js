import { setTimeout as sleep } from 'node:timers/promises';
import { OnFailure } from 'mandate/gen/mandate/workflows/v1/definition_pb';
import { PatternKind } from 'mandate/gen/mandate/workflows/v1/recipe_pb';
import { expect, test } from 'vitest';
import { forSuite, forTest, ownNode } from '../support/fixtures.js';
import { reachingLoopback } from '../support/models.js';
import { startSmtp } from '../support/smtp.js';
import { createWorkshop, eventsOf, inTurn, refuse } from '../support/workflows.js';

const smtp = forSuite((keep) => keep(startSmtp()));
const node = forSuite((keep) => ownNode({ ...reachingLoopback, ...smtp.env }, keep));
const once = { maxRetries: 0 };

async function open() {
  const shop = await createWorkshop(node, forTest);
  const insights = ({ id }) => shop.ana.recipe.getRecipeInsights({ id });
  const patterns = async (recipe) =>
    (await insights(recipe)).patterns.map(
      ({ kind, stepKey, cause, runCount }) => `${runCount} ${PatternKind[kind]} ${stepKey || 'run'} ${cause}`,
    );
  return { ...shop, insights, patterns };
}

test('the five scores follow their formulas, and weigh the same', async () => {
  const { run, work } = await open();
  Object.assign(work, { b: inTurn('No.', refuse, '{}'), c: refuse });
  const steps = [
    'a',
    { key: 'b', outputSchema: { type: 'object' } },
    { key: 'c', onFailure: OnFailure.SKIP },
  ];
  const { quality, durationMs, usage } = await run(steps, { maxRetries: 2, totalTimeoutSeconds: 60 });
  const tokens = Number(usage.inputTokens + usage.outputTokens);
  const expected = {
    completeness: 2 / 3,
    accuracy: 2 / 3,
    efficiency: (1 - durationMs / 60_000 + 1 / (1 + tokens / 3 / 50_000)) / 2,
    reliability: 2 / 7,
    cost: 1 / (1 + 0.15 / 3),
  };
  expected.score = Object.values(expected).reduce((sum, each) => sum + each) / 5;
  for (const [name, value] of Object.entries(expected)) expect(quality[name], name).toBeCloseTo(value, 2);
});

test('under the threshold there is an event, a signal and, once in an hour, a mail without texts', async () => {
  const { run, ana, editor } = await open();
  const good = await run(['a']);
  expect([good.quality.belowThreshold, eventsOf(good, 'QUALITY_LOW')]).toEqual([false, []]);
  const strict = (client) => run(['a'], { qualityThreshold: 1 }, { name: 'Nightjar' }, client);
  const [low] = [await strict(ana), await strict(ana), await strict(editor)];
  expect([low.quality.belowThreshold, eventsOf(low, 'QUALITY_LOW').length]).toEqual([true, 1]);
  const { messages } = await ana.signalChannels.fetch({ channelName: 'sys.runs', limit: 200 });
  expect(messages.filter(({ messageType }) => messageType === 'quality.low')).toHaveLength(2);
  const { text } = await smtp.take(ana.email);
  expect([text.includes(`mandate runs show ${low.id}`), text.includes('Nightjar')]).toEqual([true, false]);
  await smtp.take(editor.email);
  expect(smtp.mails).toEqual([]);
});

test('successes and failures are kept, a resumed run counts once, and a suggestion names its runs', async () => {
  const { addRecipe, runRecipe, resume, work, patterns, insights, editor } = await open();
  const recipe = await addRecipe(['a', { key: 'b', outputSchema: { type: 'object' } }], { settings: once });
  work.b = inTurn('No.', 'No.', '{}');
  const runs = [await runRecipe(recipe), await runRecipe(recipe), await runRecipe(recipe)];
  await resume(runs[0]);
  expect(await patterns(recipe)).toEqual([
    '3 SUCCESS a FIRST_ATTEMPT',
    '2 SUCCESS run COMPLETED',
    '2 FAILURE run OUTPUT_INVALID',
    '2 FAILURE b OUTPUT_INVALID',
    '1 SUCCESS b FIRST_ATTEMPT',
  ]);
  expect((await insights(recipe)).suggestions).toMatchObject([
    {
      text: expect.stringMatching(/^In 2 of 3 runs, the step "b" failed with OUTPUT_INVALID. Show/),
      evidence: { runIds: [runs[1].id, runs[0].id] },
    },
  ]);
  await editor.recipe.updateRecipe({ id: recipe.id, settings: { maxRetries: 1 } });
  expect(await insights(recipe)).toMatchObject({ runCount: 0, patterns: [] });
});

test('slowness is kept: against the timeout, against the usual, and in waiting', async () => {
  const { addRecipe, runRecipe, work, insights } = await open();
  const recipe = await addRecipe(['a', 'b'], { settings: { perStepTimeoutSeconds: 3 } });
  for (let count = 0; count < 3; count++) await runRecipe(recipe);
  Object.assign(work, { a: () => sleep(2410, 'A'), b: () => sleep(1800, 'B') });
  const { id } = await runRecipe(recipe);
  const suggestions = (await insights(recipe)).suggestions.filter(
    ({ evidence }) => evidence.runIds[0] === id,
  );
  expect(suggestions.map(({ text }) => text)).toEqual([
    expect.stringMatching(/the run lost \d.\d s on average.*Use parallel mode/),
    expect.stringMatching(/"a" came near its timeout.*per_step_timeout_seconds, now 3/),
    expect.stringMatching(/"a" took over twice its usual time/),
    expect.stringMatching(/"b" took over twice its usual time/),
  ]);
});

test('without auto_learn nothing is kept', async () => {
  const { addRecipe, runRecipe, insights } = await open();
  const recipe = await addRecipe(['a'], { settings: { autoLearn: false } });
  expect((await runRecipe(recipe)).quality.completeness).toBe(1);
  expect(await insights(recipe)).toMatchObject({ runCount: 0, patterns: [], suggestions: [] });
});
