import { Code } from '@connectrpc/connect';
import { Counter } from 'prom-client';
import type { Database } from '../platform/database/database.js';
import { writeUnlessOrphaned } from '../platform/database/faults.js';
import type { ApiError } from '../platform/errors.js';
import { type Flusher, startFlusher } from '../platform/flusher.js';
import type { Platform } from '../platform/platform.js';
import { type Decision, groundsOf } from '../rpc/authorization/decision.js';
import { nameOf, type Resource } from '../rpc/authorization/resource.js';
import type { Auditor, Call } from '../rpc/call.js';
import { allOrganizations } from '../rpc/caller.js';
import type { Errand } from '../rpc/errand.js';
import { eventOf, rowOfCall } from './events.js';
import { insertingEvents, type NewEvent } from './queries.js';

const intervalMs = 1000;
/** An organization's further events of one interval name only the type of their resource. */
const maxDetailedEvents = 1000;
const maxWaitingEvents = 100_000;
const batchSize = 200;

type Counted = NewEvent & { count: number };

/** Writes a change's event in its transaction. All others are counted in memory, and written each second. */
export class AuditLog implements Auditor {
  readonly db: Database;
  readonly eventOf = eventOf;
  readonly flush: Flusher['flush'];
  readonly close: Flusher['close'];
  /** By organization, and then by all that makes calls alike. */
  readonly #counting = new Map<string, Map<string, Counted>>();
  readonly #unwritten: Counted[] = [];
  #waitingCount = 0;
  readonly #lost: Counter;

  constructor({ db, log, registry }: Platform) {
    this.db = db;
    this.#lost = new Counter({
      name: 'mandate_audit_calls_lost_total',
      help: 'Calls that are missing from the audit log, because PostgreSQL did not keep up.',
      registers: [registry],
    });
    ({ flush: this.flush, close: this.close } = startFlusher('write audit events', intervalMs, log, () =>
      this.#write(),
    ));
  }

  served(call: Call): void {
    if (isWatched(call))
      this.#count(call, call.endpoint.method.name, resourceNameOf(call, call.resource), visitOf(call));
  }

  /** For what a call does besides its change, such as using a credential. */
  note(call: Errand, action: string, resource: string, details: Record<string, string>): void {
    this.#count(call, action, resource, details);
  }

  allowed(call: Call, decision: Decision, resource: Resource | undefined): void {
    const details = { method: call.endpoint.method.name, ...groundsOf(decision) };
    this.#count(call, 'AccessAllowed', resourceNameOf(call, resource), details);
  }

  failed(call: Call, { code, reason, details: { metadata } }: ApiError): void {
    const [method, name] = [call.endpoint.method.name, resourceNameOf(call, call.resource)];
    if (code === Code.PermissionDenied) {
      const { resource = name, ...grounds } = metadata ?? {};
      this.#count(call, 'AccessDenied', resource, { method, reason, ...grounds });
    } else if (isWatched(call) && call.asked && !call.isRecorded) {
      this.#count(call, 'CallFailed', name, { method, reason, ...visitOf(call) });
    }
  }

  #count(call: Errand, action: string, name: string, details: Record<string, string> | undefined): void {
    const { userId, consumerId, consentId } = call.caller;
    const organizationId =
      call.visit && call.visit !== allOrganizations ? call.visit : call.caller.organizationId;
    const events = this.#counting.get(organizationId) ?? new Map<string, Counted>();
    this.#counting.set(organizationId, events);
    const likeness = `${userId} ${consumerId} ${consentId} ${action} ${details ? JSON.stringify(details) : ''} `;
    const isDetailed = events.size < maxDetailedEvents || events.has(likeness + name);
    const resource = isDetailed ? name : name.replace(/\/.*/, '');
    const alike = events.get(likeness + resource);
    if (alike) alike.count++;
    else if (this.#waitingCount >= maxWaitingEvents) this.#lost.inc();
    else {
      events.set(likeness + resource, {
        ...rowOfCall(call, action, { organizationId, resource, details }),
        count: 1,
        created_at: new Date(),
      });
      this.#waitingCount++;
    }
  }

  /** While an earlier batch fails, calls go on being counted in the events that they have. */
  async #write(): Promise<void> {
    await this.#writeBatches();
    for (const events of this.#counting.values())
      for (const event of events.values()) this.#unwritten.push(event);
    this.#counting.clear();
    await this.#writeBatches();
  }

  async #writeBatches(): Promise<void> {
    while (this.#unwritten.length > 0) {
      await writeUnlessOrphaned(this.db, this.#unwritten.slice(0, batchSize), (events) =>
        insertingEvents(this.db, events).execute(),
      );
      this.#waitingCount -= this.#unwritten.splice(0, batchSize).length;
    }
  }
}

/** Whether its reads are audited too. */
function isWatched({ identified, isWatched, visit }: Call): boolean {
  return Boolean(identified?.consentId || identified?.isVisiting || isWatched || visit);
}

function visitOf({ caller, visit }: Call): { visit: string } | undefined {
  if (visit) return { visit };
  return caller.isVisiting
    ? { visit: caller.spansOrganizations ? allOrganizations : caller.organizationId }
    : undefined;
}

function resourceNameOf({ endpoint, caller }: Call, resource: Resource | undefined): string {
  return resource ? nameOf(resource) : endpoint.access.resourceType || `user/${caller.effectiveUserId}`;
}
