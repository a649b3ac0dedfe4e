import { selectRunUsage } from '../../../models/index.js';
import { isFinal } from '../../engine/failures.js';
import { findPatterns, keyOf } from '../../learning/patterns.js';
import { addPatterns, addResults, selectPatterns } from '../../learning/queries.js';
import type { StepRow } from '../../runs/run.js';
import { counted, type Stage } from '../stage.js';

export const learning: Stage = {
  name: 'learning',
  number: '6',
  phase: 'evaluate',
  outlastsAbort: true,
  isChosen: ({ terms: { options, settings } }) =>
    !options.fast && options.enableLearning && settings.autoLearn,
  async run(leg) {
    const { run, record, workflows } = leg;
    const recipe = run.recipe_id
      ? { organization_id: run.organization_id, id: run.recipe_id, version: run.recipe_version }
      : undefined;
    const usage = await selectRunUsage(workflows.db, run.organization_id, [run.id]);
    const known = recipe ? await selectPatterns(workflows.db, recipe) : [];

    // A run that is resumed comes here again, and must count once.
    const { learned } = run.progress;
    const patterns = recipe
      ? findPatterns(leg, known).filter((pattern) => !learned?.includes(keyOf(pattern)))
      : [];
    run.progress.learned = [...(learned ?? []), ...patterns.map(keyOf)];
    if (recipe) record.alongside((trx) => addPatterns(trx, recipe, run.id, patterns, !learned));

    const steps = record.steps.filter(tellsOfItsApp);
    const results = steps.map(({ key, app_id, status }) => ({
      app_id: String(app_id),
      is_success: status === 'completed',
      cost: status === 'completed' ? (usage.find(({ part }) => part === `step/${key}`)?.cost ?? null) : null,
    }));
    for (const step of steps) record.change(step, { is_learned: true });
    if (results.length > 0) record.alongside((trx) => addResults(trx, run.organization_id, results));
    return `It has kept ${counted(results.length, 'result')} of apps, and ${counted(patterns.length, 'pattern')}.`;
  },
};

/** A refusal or a person's decision says nothing of the app, and nor does a schema that no answer may fit. */
function tellsOfItsApp({ is_learned, status, attempt_count, failure, task }: StepRow): boolean {
  if (is_learned || attempt_count === 0) return false;
  const isFailed = ['failed', 'skipped', 'replaced'].includes(status) && failure !== null;
  return (
    status === 'completed' ||
    (isFailed && !isFinal(failure) && !(task.outputSchema && failure.reason === 'OUTPUT_INVALID'))
  );
}
