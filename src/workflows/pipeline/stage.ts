import type { Leg } from '../engine/leg.js';
import type { RunRow } from '../runs/run.js';

export type Phase = 'plan' | 'prepare' | 'execute' | 'evaluate' | 'learn';

export interface Stage {
  /** It is stored with runs. */
  readonly name: string;
  /** Both are empty for the one that chooses the phases. */
  readonly number: string;
  readonly phase: Phase | '';
  /** It runs also after an abort, when it can call neither a model nor the API. */
  readonly outlastsAbort?: boolean;
  /** Whether a run has it, by its mode, its complexity and its options. */
  isChosen(run: RunRow): boolean;
  /** Why it has nothing to do, if earlier stages have made it so. */
  findIdleness?(leg: Leg): Promise<string | undefined> | string | undefined;
  /** Before it begins anew, but not when it goes on after an interruption. */
  reset?(leg: Leg): void;
  /**
   * Gives what has come of it. It can be interrupted and run again. What it changes after its last wait is stored in one write
   * with its end, and so happens once.
   */
  run(leg: Leg): Promise<string>;
}

export const counted = (count: number, one: string, many = `${one}s`) =>
  `${count} ${count === 1 ? one : many}`;
