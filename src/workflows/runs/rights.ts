import { ApiError } from '../../platform/errors.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Caller } from '../../rpc/caller.js';
import { isFinal } from '../engine/failures.js';
import type { Workflows } from '../workflows.js';
import type { RunRow } from './run.js';

type Started = Pick<RunRow, 'starter' | 'terms'>;

/** A permission that a run needs besides `runs:start`. `deed` finishes "You need … to …". */
export interface Need {
  readonly permission: string;
  readonly resource: Resource;
  readonly deed: string;
}

export const needOfApp = (id: string, permission = 'apps:chat'): Need => ({
  permission,
  resource: { type: 'app', id },
  deed: 'give the app a step',
});

export const needOfModel: Need = {
  permission: 'models:call',
  resource: { type: 'model', id: '' },
  deed: 'have a goal planned',
};

/** Gives the starter with the rights of this moment, or throws what they are refused with. */
export async function callerOf(
  { starters }: Workflows,
  { starter, terms }: Started,
  need?: Need,
): Promise<Caller> {
  const caller = await starters.require(starter, 'runs:start', terms.subject, 'go on with the run');
  return need ? starters.require(starter, need.permission, need.resource, need.deed) : caller;
}

/** Why the starter has lost the right to the run, if that is certain. It never rejects. */
export function findRefusal(workflows: Workflows, run: Started): Promise<ApiError | undefined> {
  return callerOf(workflows, run).then(
    () => undefined,
    (error) => (error instanceof ApiError && isFinal(error) ? error : undefined),
  );
}
