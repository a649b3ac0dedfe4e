import type { JsonObject } from '@bufbuild/protobuf';
import { OnFailure, type Step } from '../../../gen/mandate/workflows/v1/definition_pb.js';
import { isIsolated, isParallel, type Settings } from './settings.js';
import { type Placeholder, placeholdersOf } from './templates.js';

/** A step as a run keeps it, with its dependencies worked out. */
export interface Task {
  /** A template, unless it is planned. */
  readonly prompt: string;
  /** Its prompt is the goal, or a model has written it. */
  readonly isPlanned: boolean;
  /** What the optimizer has added to a planned one. */
  readonly advice?: string;
  /** The keys of all steps that must end first, whatever the mode. */
  readonly after: readonly string[];
  /** Those whose outputs are added to its prompt. */
  readonly appended: readonly string[];
  /** Those that `{previous_output}` stands for. */
  readonly previous: readonly string[];
  readonly resourceId: string;
  readonly outputSchema?: JsonObject | undefined;
  readonly isSkippable: boolean;
  /** Absent unless it needs approval. */
  readonly approverIds?: readonly string[] | undefined;
}

export function placeholdersIn({ prompt, resourceId }: Step): Placeholder[] {
  return [...placeholdersOf(prompt), ...placeholdersOf(resourceId)];
}

export function toTask(step: Step, before: Step | undefined, settings: Settings): Task {
  const placeholders = placeholdersIn(step);
  const dependsOn = [...new Set(step.dependsOn)];
  const meant = isParallel(settings) && dependsOn.length > 0 ? dependsOn : before ? [before.key] : [];
  const previous = placeholders.some(({ kind }) => kind === 'previous_output') ? meant : [];
  const named = [...previous, ...placeholders.flatMap((each) => (each.kind === 'steps' ? [each.name] : []))];
  return {
    prompt: step.prompt,
    isPlanned: false,
    after: [...new Set([...dependsOn, ...named])],
    appended: isIsolated(settings) ? [] : dependsOn.filter((key) => !named.includes(key)),
    previous,
    resourceId: step.resourceId,
    outputSchema: step.outputSchema,
    isSkippable: step.onFailure === OnFailure.SKIP,
    approverIds: step.needsApproval ? step.approverUserIds : undefined,
  };
}

export function plannedTask(prompt: string, after: readonly string[], settings: Settings): Task {
  const appended = isIsolated(settings) ? [] : after;
  return { prompt, isPlanned: true, after, appended, previous: [], resourceId: '', isSkippable: false };
}
