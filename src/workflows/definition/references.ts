import { checkMembers } from '../../identity/index.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import type { Workflows } from '../workflows.js';
import type { Definition } from './checks.js';

/**
 * Gives the app of each step, and refuses one that is missing or cannot take its step.
 * @param isChosenLater a step without an app stays so, and does not get the default one
 */
export async function findApps(
  { staff }: Workflows,
  organizationId: string,
  { steps }: Definition,
  isChosenLater = false,
): Promise<(string | null)[]> {
  const apps = new Map<string, Awaited<ReturnType<typeof staff.find>>>();
  const ids: (string | null)[] = [];
  for (const [index, { appId, resourceId }] of steps.entries()) {
    const app =
      isChosenLater && !appId
        ? undefined
        : (apps.get(appId) ??
          (await staff.find(organizationId, appId).catch(blame(`steps[${index}].app_id`))));
    if (app?.needsResource && !resourceId.trim())
      throw invalidField(
        `steps[${index}].resource_id`,
        'is required, since its app is grounded.',
        'RECIPE_INVALID',
      );
    if (app) apps.set(appId, app);
    ids.push(app?.id ?? null);
  }
  return ids;
}

/** Refuses an output schema that is none, and an approver who is no member. */
export async function checkReferences(
  { db, validator }: Workflows,
  organizationId: string,
  { steps }: Definition,
): Promise<void> {
  for (const [index, { outputSchema, approverUserIds }] of steps.entries()) {
    if (outputSchema)
      await validator
        .findBreach(organizationId, outputSchema, [])
        .catch(blame(`steps[${index}].output_schema`));
    if (approverUserIds.length > 0)
      await db
        .transaction()
        .execute((trx) =>
          checkMembers(trx, organizationId, `steps[${index}].approver_user_ids`, approverUserIds),
        );
  }
}

/** For `.catch`: has a refusal name the field that it comes from. */
export function blame(field: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof ApiError) || error.details.retryAfterMs) throw error;
    const problem = error.details.violations?.[0]?.problem ?? `cannot be used. ${error.message}`;
    throw invalidField(field, problem, error.reason);
  };
}
