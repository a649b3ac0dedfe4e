import type { JsonObject, MessageInitShape } from '@bufbuild/protobuf';
import type { Selectable } from 'kysely';
import type { RunSteps, Runs } from '../../../gen/database.js';
import type { CitationSchema } from '../../../gen/mandate/agents/v1/conversation_pb.js';
import type { RunEvent } from '../../../gen/mandate/workflows/v1/event_pb.js';
import type {
  AppScore,
  Complexity,
  ErrorStrategy,
  Quality,
} from '../../../gen/mandate/workflows/v1/run_pb.js';
import type { Starter } from '../../access/index.js';
import type { ModelChoice } from '../../models/index.js';
import type { Reason } from '../../platform/errors.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Settings } from '../definition/settings.js';
import type { Task } from '../definition/tasks.js';

// The rows of a run, with what their JSON columns hold. It is all stored: add to it, but never change it.

type Typed<Row, Columns> = Omit<Selectable<Row>, keyof Columns> & Columns;
type Fields<Message> = Omit<Message, '$typeName' | '$unknown'>;

export type RunState = 'queued' | 'running' | 'waiting' | 'completed' | 'failed' | 'cancelled';
export type StepState = Exclude<RunState, 'queued'> | 'pending' | 'skipped' | 'replaced';

export interface Failure {
  readonly reason: Reason;
  readonly message: string;
}

/** What a run was started with. */
export interface Terms {
  readonly goal: string;
  readonly settings: Settings;
  readonly options: {
    readonly errorStrategy: ErrorStrategy;
    readonly complexity: Complexity;
    readonly fast: boolean;
    readonly enableLearning: boolean;
    readonly enableMemory: boolean;
    readonly skipQualityCheck: boolean;
  };
  readonly appIds: readonly string[];
  readonly modelConfigId: string;
  readonly spendLimitUsd: string;
  /** What it needs `runs:start` on, for as long as it runs. */
  readonly subject: Resource;
}

export function modelOf({ modelConfigId }: Terms): ModelChoice {
  return { appId: undefined, modelConfigId, modelName: '', temperature: undefined, maxTokens: 0 };
}

export interface StageProgress {
  status: StepState;
  detail: string;
  failureCount: number;
  /** Since it was last begun anew. */
  retryCount: number;
  durationMs: number;
  /** The run's duration when it last began. */
  fromMs: number;
  /** By app: what models have said since then, so that an interruption has none asked twice. */
  replies: Record<string, string>;
}

/** Where a run's pipeline stands. */
export interface Progress {
  complexity: Complexity;
  /** By name, in the order in which they were reached. */
  stages: Record<string, StageProgress>;
  /** The one that is open, and the run's duration when it began. */
  phase?: { readonly name: string; readonly fromMs: number } | undefined;
  /** By app: what it has said of the others' results. */
  remarks: Record<string, string>;
  /** What the latest plan is to get around. */
  setback?: Failure | undefined;
  /** Once it is set, the run ends with it. */
  failure?: (Failure & { readonly stage: string; readonly aborts: boolean }) | undefined;
  replanCount: number;
  resumeCount: number;
  /** The run's duration when it was last resumed. The total timeout counts from there. */
  resumedAtMs: number;
  /** When a leg last stored it, so that a cancel can add the time since. */
  storedAtMs?: number;
  /** The patterns that it is counted in. Absent until it has been learned from. */
  learned?: string[];
}

export type Scores = Fields<Quality>;

export type RunRow = Typed<
  Runs,
  {
    mode: 'recipe' | 'autonomous' | 'hybrid';
    status: RunState;
    inputs: JsonObject;
    terms: Terms;
    starter: Starter;
    progress: Progress;
    failure: Failure | null;
    quality: Scores | null;
  }
>;

/** A passage or a memory. It is used only while its files can be read, and a memory only while it is kept. */
export interface Material {
  readonly title: string;
  readonly text: string;
  readonly fileIds: readonly string[];
  readonly memoryId?: string;
}

export type StepRow = Typed<
  RunSteps,
  {
    status: StepState;
    task: Task;
    scores: Fields<AppScore>[];
    context: Material[];
    citations: MessageInitShape<typeof CitationSchema>[];
    failure: Failure | null;
  }
>;

export type Event = Partial<Omit<Fields<RunEvent>, 'position' | 'time'>> & Pick<RunEvent, 'type'>;

export type RunKey = Pick<RunRow, 'organization_id' | 'id'>;

/** Under this name, the node that has a run is told that it was cancelled, or that an approval was decided. */
export const topicOf = ({ id }: Pick<RunRow, 'id'>) => `run/${id}`;
