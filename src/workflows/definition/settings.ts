import {
  BackoffStrategy,
  ExecutionMode,
  type ExecutionSettings,
  MemoryIsolation,
} from '../../../gen/mandate/workflows/v1/definition_pb.js';

export type Settings = ReturnType<typeof withDefaults>;

export function withDefaults(given: Partial<ExecutionSettings> = {}) {
  return {
    mode: given.mode || ExecutionMode.SEQUENTIAL,
    maxRetries: given.maxRetries ?? 3,
    retryDelayMs: given.retryDelayMs ?? 1000,
    backoffStrategy: given.backoffStrategy || BackoffStrategy.EXPONENTIAL,
    perStepTimeoutSeconds: given.perStepTimeoutSeconds ?? 120,
    totalTimeoutSeconds: given.totalTimeoutSeconds ?? 600,
    qualityThreshold: given.qualityThreshold ?? 0.7,
    autoLearn: given.autoLearn ?? true,
    parallelLimit: given.parallelLimit ?? 5,
    memoryIsolation: given.memoryIsolation || MemoryIsolation.SHARED,
  };
}

export const isParallel = ({ mode }: Settings) => mode === ExecutionMode.PARALLEL;
export const isIsolated = ({ memoryIsolation }: Settings) => memoryIsolation === MemoryIsolation.ISOLATED;

/** @param retry counted from 0 */
export function backoffMs({ backoffStrategy, retryDelayMs, totalTimeoutSeconds }: Settings, retry: number) {
  const factors = {
    [BackoffStrategy.EXPONENTIAL]: 2 ** retry,
    [BackoffStrategy.LINEAR]: retry + 1,
    [BackoffStrategy.FIXED]: 1,
  };
  // No run outlasts a longer wait, and a timer could not count it.
  return Math.min(retryDelayMs * factors[backoffStrategy], 1000 * totalTimeoutSeconds);
}
