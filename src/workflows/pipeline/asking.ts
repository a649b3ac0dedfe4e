import pLimit from 'p-limit';
import { Role } from '../../../gen/mandate/models/v1/model_pb.js';
import { cleaned, cutToFit, type Profile } from '../../agents/index.js';
import { withDeadline } from '../../platform/deadline.js';
import { errandOf } from '../../rpc/local.js';
import type { Leg } from '../engine/leg.js';
import { needOfApp, needOfModel } from '../runs/rights.js';
import { modelOf, type StageProgress } from '../runs/run.js';

const maxQuestionTokens = 24_000;
const maxReplyLength = 100_000;

export interface Question {
  readonly stage: string;
  readonly instructions: string;
  /** The longest are cut, if they do not fit together. */
  readonly parts: readonly (string | false | undefined)[];
  /** Its model answers, at its cost. Without one, the run's own does. */
  readonly app?: Profile;
}

/** One call of a model. A stage can make one for the run, and one for each app; the replies are kept until it ends. */
export async function ask(leg: Leg, { stage, instructions, parts, app }: Question): Promise<string> {
  const { run, record, terms, workflows } = leg;
  const [{ replies }, key] = [run.progress.stages[stage] as StageProgress, app?.id ?? 'run'];
  const known = replies[key];
  if (known !== undefined) return known;
  if (leg.hindrance) throw leg.hindrance;
  await record.save();
  const origin = leg.originOf(`stage/${stage}`, app ? needOfApp(app.id) : needOfModel);
  const messages = [
    { role: Role.SYSTEM, text: instructions },
    {
      role: Role.USER,
      text: cutToFit(
        parts.filter((part) => typeof part === 'string'),
        maxQuestionTokens,
      ).join('\n\n'),
    },
  ];
  const { text = '' } = await withDeadline(
    leg.signal,
    1000 * terms.settings.perStepTimeoutSeconds,
    `The ${stage}'s model`,
    async (signal) =>
      workflows.gateway.generate(await errandOf({ ...origin, signal }), app?.model ?? modelOf(terms), {
        messages,
      }),
  );
  const reply = cleaned(text.slice(0, maxReplyLength)).trim();
  replies[key] = reply;
  record.noteProgress();
  await record.save();
  return reply;
}

/** Asks each app, a few at a time. None is still being asked when it throws. */
export async function askEach(
  leg: Leg,
  apps: readonly Profile[],
  questionFor: (app: Profile) => Omit<Question, 'app'>,
) {
  const limit = pLimit(leg.terms.settings.parallelLimit);
  const asked = apps.map((app) =>
    limit(async () => ({ app, reply: await ask(leg, { ...questionFor(app), app }) })),
  );
  await Promise.allSettled(asked);
  return Promise.all(asked);
}
