import { type CelValue, isCelList, isCelMap } from '@bufbuild/cel';
import { formatCount } from '../../platform/errors.js';

/** A step is one operator or function, one item of a list, or this many characters of a text. */
const charactersPerStep = 32;
export const maxStepsPerCondition = 20_000;
export const maxStepsPerDecision = 100_000;

/** Bounds what the condition that is being evaluated can cost. */
export class Meter {
  stepsLeft = 0;

  charge(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw new Error(overBudget);
  }

  /** For work that goes over a text once, or joins lists. */
  chargeLength(value: CelValue): void {
    if (typeof value === 'string' || value instanceof Uint8Array)
      this.charge(value.length / charactersPerStep);
    else if (isCelList(value)) this.charge(value.size / charactersPerStep);
  }

  /** For a comparison, which visits all that a value holds, and shared parts each time. */
  chargeDepth(value: CelValue): void {
    if (isCelList(value) || isCelMap(value)) {
      this.charge(value.size);
      for (const item of value.values()) this.chargeDepth(item);
    } else this.chargeLength(value);
  }
}

export const overBudget = `it takes more than the ${formatCount(maxStepsPerCondition)} steps of a condition, or the ${formatCount(maxStepsPerDecision)} of a decision`;
