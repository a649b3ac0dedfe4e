import { hash } from 'node:crypto';
import { isPerson } from '../identity/index.js';
import type { ModelChoice } from '../models/index.js';
import { invalidField } from '../platform/errors.js';
import type { Caller } from '../rpc/caller.js';
import type { Origin } from '../rpc/local.js';
import type { Agents } from './agents.js';
import { refuseDeleted, requireActive } from './apps/apps.js';
import { asksApproval } from './apps/definition.js';
import { selectGeneralApps } from './apps/queries.js';
import type { Journal } from './turn/journal.js';
import type { Report } from './turn/report.js';
import { type Keeper, Pause } from './turn/tools.js';
import { Turn } from './turn/turn.js';

/** An app, as someone sees it who hands out work. */
export interface Profile {
  readonly id: string;
  readonly name: string;
  /** Who it is, and what its plugins and tools do. */
  readonly abilities: string;
  readonly model: ModelChoice;
}

export type ToolCallToApprove = Pause['waiting'];

/** One task for an app, outside any conversation. */
export interface Assignment {
  /** The same each time that this task is taken up. Its tools' idempotency keys come from it. */
  readonly id: string;
  readonly appId: string;
  readonly message: string;
  readonly resourceId: string;
  /** What is in it is not asked for again, and all that is asked for is added. */
  readonly journal: Journal;
  readonly decided: { readonly callKey: string; readonly isApproved: boolean } | undefined;
  /** Stores the journal. */
  keep(): Promise<void>;
}

export type Performance =
  | { readonly waiting: ToolCallToApprove }
  | (Pick<Report, 'answer' | 'citations'> & {
      /** Why the app does not stand by its answer. */
      readonly flaw: string | undefined;
    });

/** How later features put apps to work. It checks no permission but through the origin's credential. */
export class Staff {
  constructor(private readonly agents: Agents) {}

  /** With no id, the default app. It throws for one that is missing or deleted. */
  async find(organizationId: string, id: string): Promise<{ id: string; needsResource: boolean }> {
    const app = refuseDeleted(await this.agents.pool.find(organizationId, id));
    return { id: app.id, needsResource: app.mode === 'grounded' };
  }

  /** The active apps that need no resource, oldest first; with none, the default one. */
  async listIds(organizationId: string): Promise<string[]> {
    const apps = await selectGeneralApps(this.agents.db, organizationId);
    return apps.length > 0 ? apps.map(({ id }) => id) : [(await this.find(organizationId, '')).id];
  }

  /** It throws an `ApiError` for an app that cannot work now. */
  async describe(organizationId: string, id: string): Promise<Profile> {
    const app = refuseDeleted(await this.agents.pool.find(organizationId, id));
    requireActive(app);
    const { plugins, settings } = await this.agents.pool.define(app);
    const abilities = [
      app.whoami,
      ...plugins.map(({ name, description }) => `${name}: ${description}`),
      ...plugins.flatMap(({ tools }) => tools.map(({ name, description }) => `${name}: ${description}`)),
    ];
    return {
      id,
      name: app.name,
      abilities: abilities.join('\n').trim(),
      model: settings.nodes.planner.model,
    };
  }

  /** A model's failure is thrown, and not explained as in a chat. */
  async perform(origin: Origin, assignment: Assignment): Promise<Performance> {
    const { id, appId, message, resourceId, journal, decided } = assignment;
    const { config, db, pool } = this.agents;
    const caller = await origin.credential();
    const { organizationId, effectiveUserId } = caller;
    const { definition, flow } = await pool.load(refuseDeleted(await pool.find(organizationId, appId)));
    if (definition.settings.mode === 'grounded' && !resourceId.trim())
      throw invalidField('resource_id', 'is empty, and the app is grounded.');
    const turn = new Turn(this.agents, definition, {
      origin,
      question: message,
      resourceId,
      canApprove: asksApproval(definition) && (await isPerson(db, effectiveUserId)),
      journal,
      // A call that was interrupted is made again, under its key.
      decided: decided && { ...decided, id, claim: async () => true },
      keeper: keeperOf(assignment, caller, 1000 * config.idempotency.keepSeconds),
      emit: undefined,
    });
    try {
      const flaw = findFlaw(turn, await flow(turn));
      const { answer, citations } = turn.report;
      return { answer, citations, flaw };
    } catch (thrown) {
      await turn.tools.settled();
      const error = turn.ending ?? thrown;
      if (error instanceof Pause) return { waiting: error.waiting };
      throw error;
    }
  }
}

/** An idempotency key holds only for the same caller, and only while its receipt is kept. */
function keeperOf({ id, journal, keep }: Assignment, caller: Caller, receiptMs: number): Keeper {
  const scope = [caller.consumerId, caller.userId, caller.consentId].join();
  return {
    keep,
    idempotencyKeyOf: (callKey) => hash('sha256', `${id} ${callKey}`),
    begin(callKey) {
      const key = `begun ${callKey}`;
      const first =
        journal.get<{ scope: string; atMs: number }>(key) ?? journal.set(key, { scope, atMs: Date.now() });
      // With half of its time to spare, for the call itself and for nodes' clocks.
      return first.scope === scope && Date.now() - first.atMs < receiptMs / 2;
    },
  };
}

function findFlaw({ report, limit }: Turn, isValid: boolean): string | undefined {
  if (!isValid) return "It has failed the app's own validation.";
  if (report.answer.trim()) return undefined;
  return limit ? `It is empty: the app has stopped at its limit of ${limit}.` : 'It is empty.';
}
