import { EventType } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type { Platform } from '../../platform/platform.js';
import type { Announcer } from '../../signals/index.js';
import { selectPulses } from './queries.js';
import type { Event, RunRow } from './run.js';

const channel = 'sys.runs';

export interface Watcher {
  /** Of the last event that it has. */
  readonly position: number;
  ring(): void;
}

/** Tells of events that have been stored: on the signal channel, and to this node's streams. */
export class Audience {
  readonly #watchers = new Map<string, Set<Watcher>>();

  constructor(
    private readonly platform: Platform,
    private readonly announcer: Announcer,
  ) {}

  /** It never rejects. @param run with these events counted */
  tell(
    run: Pick<RunRow, 'organization_id' | 'id' | 'user_id' | 'event_count'>,
    events: readonly Event[],
  ): Promise<void> {
    for (const watcher of this.#watchers.get(run.id) ?? []) watcher.ring();
    const notices = events.map((event, index) =>
      toNotice(run.id, event, run.event_count - events.length + index + 1),
    );
    return this.#announce(run.organization_id, [run.user_id], notices);
  }

  /** For approvers, who are told of nothing else. It never rejects. */
  tellOthers(
    { organization_id, id, user_id }: RunRow,
    userIds: readonly string[],
    event: Event,
  ): Promise<void> {
    return this.#announce(
      organization_id,
      userIds.filter((each) => each !== user_id),
      [toNotice(id, event)],
    );
  }

  /** Gives the function that removes it. */
  add(runId: string, watcher: Watcher): () => void {
    const watchers = this.#watchers.get(runId) ?? new Set();
    this.#watchers.set(runId, watchers.add(watcher));
    return () => {
      watchers.delete(watcher);
      if (watchers.size === 0) this.#watchers.delete(runId);
    };
  }

  /** Finds what other nodes have written, with one query for all streams. */
  async poll(): Promise<void> {
    if (this.#watchers.size === 0) return;
    const pulses = await selectPulses(this.platform.db, [...this.#watchers.keys()]);
    const counts = new Map(pulses.map(({ id, event_count }) => [id, event_count]));
    for (const [id, watchers] of this.#watchers)
      for (const watcher of watchers) if (watcher.position !== counts.get(id)) watcher.ring();
  }

  #announce(
    organizationId: string,
    userIds: readonly string[],
    notices: readonly ReturnType<typeof toNotice>[],
  ) {
    return this.announcer
      .announce(organizationId, channel, userIds, ...notices)
      .catch((err) => this.platform.log.debug({ err }, "Could not signal a run's events"));
  }
}

function toNotice(
  run_id: string,
  { type, phase, stage, stepKey, approvalId, reason }: Event,
  position?: number,
) {
  return {
    type: String(EventType[type]).toLowerCase().replace('_', '.'),
    payload: { run_id, position, phase, stage, step_key: stepKey, approval_id: approvalId, reason },
  };
}
