import { type CelFunc, isCelError } from '@bufbuild/cel';
import { formatCount, messageOf, quote, shorten } from '../../platform/errors.js';
import type { Functions } from './functions.js';
import { sizeOfPattern } from './patterns.js';
import { type Expr, Mistake, type Node } from './syntax.js';

const maxPatternSize = 2000;
const numbers = ['int', 'uint', 'double'];
/** The planner has these built in. */
const specialForms: Record<string, string> = {
  '_&&_': 'bool',
  '_||_': 'bool',
  '@not_strictly_false': 'bool',
  '_?_:_': 'dyn',
  '_[_]': 'dyn',
};

/** Checks the operators and functions of one condition. A type is its name, or `dyn` if only running it would tell. */
export class CallChecker {
  #patternSize = 0;

  constructor(private readonly functions: Functions) {}

  /** Gives the type of the result. */
  check(
    expr: Expr,
    call: Node<'callExpr'>,
    targetType: string | undefined,
    types: readonly string[],
  ): string {
    const [{ id }, name] = [expr, call.function];
    const shown = name.replace(/^[_@]|_$/g, '');
    const misfit = () =>
      new Mistake(
        id,
        `${shown} does not work on ${[targetType ?? [], types].flat().map(shortName).join(' and ')}`,
      );
    if ((name === '_&&_' || name === '_||_') && !types.every((type) => fits(type, 'bool'))) throw misfit();
    if (Object.hasOwn(specialForms, name)) return specialForms[name] ?? 'dyn';
    // At run time these would be no failure, but false for ever.
    if ((name === '_==_' || name === '_!=_') && !areComparable(types[0], types[1])) throw misfit();

    const overloads = [...(this.functions.env.funcs.find(name) ?? [])];
    if (overloads.length === 0) throw new Mistake(id, `there is no function ${quote(name)}`);
    const shaped = overloads.filter(
      (func) => !func.target === !targetType && func.arguments.length === types.length,
    );
    if (shaped.length === 0) throw new Mistake(id, `${name} is called as ${overloads[0]?.id}`);
    const fitting = shaped.filter(
      (func) =>
        fits(targetType, func.target?.name) &&
        func.arguments.every((wanted, at) => fits(types[at], wanted.name)),
    );
    if (!fitting[0]) throw misfit();
    this.#checkLiteral(expr, fitting[0], call.args.at(-1));
    return fitting.every(({ result }) => result.name === fitting[0]?.result.name)
      ? fitting[0].result.name
      : 'dyn';
  }

  /** A pattern, a time zone, a time or a duration. */
  #checkLiteral(expr: Expr, func: CelFunc, last: Expr | undefined): void {
    const constant = last?.exprKind.case === 'constExpr' ? last.exprKind.value.constantKind : undefined;
    if (!last || constant?.case !== 'stringValue') {
      // Compiling one costs far more than its steps would say.
      if (func.name === 'matches')
        throw new Mistake(expr.id, 'the pattern of matches must be a literal text');
      return;
    }
    try {
      if (func.name === 'matches') this.#checkPattern(constant.value);
      if (func.name.startsWith('get')) this.functions.offsetOf(constant.value, 0);
      const time = ['timestamp', 'duration'].includes(func.name) && this.functions.evaluateConstant(expr);
      if (isCelError(time)) throw time;
    } catch (error) {
      throw new Mistake(last.id, shorten(messageOf(error), 200));
    }
  }

  #checkPattern(pattern: string): void {
    this.#patternSize += sizeOfPattern(pattern);
    if (this.#patternSize > maxPatternSize)
      throw new Error(
        `its patterns have more than ${formatCount(maxPatternSize)} parts, with their repeats written out`,
      );
    this.functions.compilePattern(pattern);
  }
}

export function fits(type: string | undefined, wanted: string | undefined): boolean {
  return type === wanted || type === 'dyn' || wanted === 'dyn';
}

function areComparable(one = 'dyn', other = 'dyn'): boolean {
  return fits(one, other) || (numbers.includes(one) && numbers.includes(other));
}

function shortName(type: string): string {
  return type.replace('google.protobuf.', '').toLowerCase();
}
