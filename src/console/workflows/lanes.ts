import { timestampMs } from '@bufbuild/protobuf/wkt';
import { EventType, type RunEvent } from '../../../gen/mandate/workflows/v1/event_pb.js';

export interface Span {
  readonly fromMs: number;
  /** Absent while it lasts. */
  toMs?: number;
  /** A status's name. */
  state: string;
}

/** A stage or a step, with each stretch of time that it has taken. */
export interface Lane {
  readonly name: string;
  readonly isStep: boolean;
  readonly phase: string;
  readonly spans: Span[];
  detail: string;
}

/** What the span that is open has come to, and what begins. */
type Effect = readonly [closes: string | undefined, opens?: string];

const effects: Partial<Record<EventType, Effect>> = {
  [EventType.STAGE_STARTED]: ['CANCELLED', 'RUNNING'],
  [EventType.STAGE_COMPLETED]: ['COMPLETED'],
  [EventType.STAGE_RETRYING]: ['FAILED'],
  [EventType.STAGE_FAILED]: ['FAILED'],
  [EventType.STEP_STARTED]: ['CANCELLED', 'RUNNING'],
  [EventType.STEP_WAITING]: ['COMPLETED', 'WAITING'],
  [EventType.STEP_APPROVED]: [undefined],
  [EventType.STEP_DENIED]: [undefined],
  [EventType.STEP_COMPLETED]: ['COMPLETED'],
  [EventType.STEP_RETRYING]: ['FAILED'],
  [EventType.STEP_FAILED]: ['FAILED'],
  [EventType.STEP_SKIPPED]: ['FAILED'],
};

const ends = [EventType.RUN_COMPLETED, EventType.RUN_FAILED, EventType.RUN_CANCELLED];

export const timeOf = ({ time }: RunEvent) => (time ? timestampMs(time) : 0);

/** In the order in which they began. */
export function toLanes(events: readonly RunEvent[]): Lane[] {
  const lanes = new Map<string, Lane>();
  for (const event of events) {
    const { type, stepKey, stage, phase, detail } = event;
    if (ends.includes(type)) for (const lane of lanes.values()) close(lane, timeOf(event), 'CANCELLED');
    const [closes, opens] = effects[type] ?? [];
    if (!effects[type]) continue;
    const key = stepKey ? `step/${stepKey}` : stage;
    const lane = lanes.get(key) ?? {
      name: stepKey || stage,
      isStep: stepKey !== '',
      phase,
      spans: [],
      detail,
    };
    lanes.set(key, lane);
    close(lane, timeOf(event), closes);
    if (opens) lane.spans.push({ fromMs: timeOf(event), state: opens });
    lane.detail = detail || lane.detail;
  }
  return [...lanes.values()];
}

/** A wait stays a wait, however it ends. */
function close({ spans }: Lane, toMs: number, state: string | undefined): void {
  const span = spans.at(-1);
  if (span && span.toMs === undefined)
    Object.assign(span, { toMs }, span.state === 'RUNNING' && state && { state });
}
