import { type CelInput, isCelError, parse, plan } from '@bufbuild/cel';
import { invalidField, messageOf, shorten } from '../../platform/errors.js';
import { Memo } from '../../platform/memo.js';
import { withoutStacks } from '../../platform/stacks.js';
import { Functions } from './functions.js';
import { Inspection } from './inspection.js';
import { Meter, maxStepsPerCondition, overBudget } from './meter.js';
import { Mistake } from './syntax.js';
import type { Variables } from './variables.js';

export interface Failure {
  /** `line 1, column 5` */
  readonly at: string;
  /** It may repeat what the condition read. */
  readonly message: string;
}

export interface Condition {
  /** Variables, and their fields both alone and as `user.id`. */
  readonly reads: ReadonlySet<string>;
  /** Takes what it costs out of the budget. */
  evaluate(variables: Variables, budget: { stepsLeft: number }): boolean | Failure;
}

const maxBracketDepth = 32;

/** Turns CEL into functions whose cost is bounded. */
export class Compiler {
  readonly #meter = new Meter();
  readonly #functions = new Functions(this.#meter);
  readonly #compiled = new Memo(2000, (text) => this.#compile(text));

  /** Refuses a mistake, with its position. */
  compile(text: string): Condition {
    return this.#compiled.get(text);
  }

  #compile(text: string): Condition {
    const parsed = parseOrRefuse(text);
    const offsetOf = (nodeId: bigint | undefined) => parsed.sourceInfo?.positions[String(nodeId)] ?? 0;
    const inspection = new Inspection(this.#functions);
    try {
      inspection.inspect(parsed.expr);
    } catch (error) {
      throw error instanceof Mistake ? mistakeAt(text, offsetOf(error.nodeId), error.message) : error;
    }
    const run = plan(this.#functions.env, parsed);
    const meter = this.#meter;
    return {
      reads: inspection.reads,
      evaluate(variables, budget) {
        const steps = Math.min(maxStepsPerCondition, budget.stepsLeft);
        meter.stepsLeft = steps;
        const result = withoutStacks(() => run(variables as Record<string, CelInput>));
        budget.stepsLeft -= steps - Math.max(0, meter.stepsLeft);
        // `||` and `&&` can swallow the meter's error.
        if (meter.stepsLeft >= 0 && typeof result === 'boolean') return result;
        const error = isCelError(result) ? result : undefined;
        const message =
          meter.stepsLeft < 0 ? overBudget : (error?.message ?? 'it gave neither true nor false');
        return { at: positionOf(text, offsetOf(error?.exprId)), message };
      },
    };
  }
}

function parseOrRefuse(text: string) {
  refuseDeepBrackets(text);
  try {
    // The parser ends a comment only at a line break.
    return parse(`${text}\n`);
  } catch (error) {
    const { location, rawMessage }: { location?: { start: { offset: number } }; rawMessage?: string } =
      Object(error);
    throw mistakeAt(text, location?.start.offset ?? 0, shorten(rawMessage ?? messageOf(error), 200));
  }
}

/** The parser recurses on them. */
function refuseDeepBrackets(text: string): void {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\/.*|[([{}\])]/g)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token)) depth--;
    if (depth > maxBracketDepth)
      throw mistakeAt(text, index, `brackets are nested more than ${maxBracketDepth} deep`);
  }
}

function mistakeAt(text: string, offset: number, finding: string) {
  return invalidField(
    'condition',
    `has a mistake at ${positionOf(text, offset)}: ${finding}.`,
    'CONDITION_INVALID',
  );
}

function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `line ${lines.length}, column ${[...(lines.at(-1) ?? '')].length + 1}`;
}
