import { selectMember } from '../../identity/index.js';
import type { Transaction } from '../../platform/database/database.js';
import { ApiError, quote } from '../../platform/errors.js';
import type { Letter } from '../../platform/mail.js';
import type { Site } from '../../platform/site.js';
import { selectRun } from '../runs/queries.js';
import type { RunKey, RunRow } from '../runs/run.js';
import type { Workflows } from '../workflows.js';
import { claimAlert } from './queries.js';

export interface LowQuality extends RunKey {
  readonly kind: 'low_quality';
}

/** A person gets at most one such mail in an hour, since a schedule or an agent can start runs by the thousand. */
export async function alertOnce(
  { queueAlert }: Workflows,
  trx: Transaction,
  { organization_id, id, user_id }: RunRow,
): Promise<void> {
  if (!(await claimAlert(trx, organization_id, user_id))) return;
  await queueAlert?.(trx, organization_id, { kind: 'low_quality', organization_id, id }).catch((error) =>
    error instanceof ApiError && error.reason === 'CAP_REACHED' ? undefined : Promise.reject(error),
  );
}

/** It has none of the run's texts. */
export async function composeAlert(
  trx: Transaction,
  site: Site,
  order: LowQuality,
): Promise<Letter | undefined> {
  const run = await selectRun(trx, order);
  const member = run && (await selectMember(trx, run.organization_id, run.user_id));
  if (!run?.quality || !member?.email) return undefined;
  const { score, belowThreshold: _, ...dimensions } = run.quality;
  const name = run.recipe_id && !run.terms.goal ? ` of the recipe ${quote(run.name)}` : '';
  const paragraphs = [
    `A run${name} that acts for you at ${site.url} has a quality score of ${score.toFixed(2)}. Its threshold is ${run.terms.settings.qualityThreshold}.`,
    Object.entries(dimensions)
      .map(([dimension, value]) => `${dimension}: ${value.toFixed(2)}`)
      .join('\n'),
    `See it with: mandate runs show ${run.id}`,
    'You get no other mail of this kind for an hour.',
  ];
  return {
    to: member.email,
    subject: 'A run has scored under its threshold',
    text: `${paragraphs.join('\n\n')}\n`,
  };
}
