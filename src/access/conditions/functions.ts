import {
  type CelEnv,
  type CelFunc,
  type CelInput,
  CelScalar,
  type CelValue,
  celEnv,
  celFunc,
  celMethod,
  isCelError,
  isCelList,
  isCelMap,
  plan,
} from '@bufbuild/cel';
import { strings } from '@bufbuild/cel/ext';
import type { ReflectMessage } from '@bufbuild/protobuf/reflect';
import { type Timestamp, timestampMs } from '@bufbuild/protobuf/wkt';
import { RE2JS } from 're2js';
import { Memo } from '../../platform/memo.js';
import type { Meter } from './meter.js';
import type { Expr } from './syntax.js';

/** Charges for a loop's range, or for one of its turns. No condition can spell its name. */
export const chargeTurn = '@charge';

/** The others of the extension can give far more than they are given. */
const stringFunctions = [
  'charAt',
  'indexOf',
  'lastIndexOf',
  'lowerAscii',
  'upperAscii',
  'split',
  'substring',
  'trim',
];
const { BOOL, DYN, INT, STRING } = CelScalar;

/** CEL's functions, each of which charges the meter before it works. */
export class Functions {
  readonly #patterns = new Memo(2000, (pattern) => RE2JS.compile(pattern));
  readonly #zones = new Memo(
    1000,
    (timeZone) => new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' }),
  );
  readonly env: CelEnv;

  constructor(private readonly meter: Meter) {
    const standard = [...celEnv().funcs, ...strings.filter(({ name }) => stringFunctions.includes(name))];
    const matches = (text: string, pattern: string) => this.#matches(text, pattern);
    this.env = celEnv({
      funcs: [
        ...standard.map((func) => this.#metered(func)),
        celFunc('matches', [STRING, STRING], BOOL, matches),
        celMethod('matches', STRING, [STRING], BOOL, function (pattern) {
          return matches(this, pattern);
        }),
        celFunc(chargeTurn, [DYN, INT], DYN, (value, steps) => {
          meter.charge(Number(steps) + (isCelList(value) || isCelMap(value) ? value.size : 0));
          return value;
        }),
      ],
    });
  }

  /** Throws if it is not RE2. */
  compilePattern(pattern: string): RE2JS {
    return this.#patterns.get(pattern);
  }

  /** Evaluates what reads no variable and has no loop. */
  evaluateConstant(expr: Expr): unknown {
    this.meter.stepsLeft = Number.POSITIVE_INFINITY;
    return plan(this.env, expr)();
  }

  /** Gives a zone's offset at a time, such as +01:00. Throws for an unknown zone. */
  offsetOf(zone: string, atMs: number): string {
    if (/^[+-]?\d\d:\d\d$/.test(zone)) return zone;
    return /[+-]\d\d:\d\d/.exec(this.#zones.get(zone).format(atMs))?.[0] ?? '+00:00';
  }

  #matches(text: string, pattern: string): boolean {
    const expression = this.compilePattern(pattern);
    this.meter.charge(1 + (text.length * expression.programSize()) / 128);
    // `test` would keep up to 8 MB of states for each pattern.
    return expression.matcher(text).find();
  }

  #metered(func: CelFunc): CelFunc {
    const charge = this.#chargeFor(func.name);
    // The library builds a formatter for each call with a zone, and takes its midnight for the next day's.
    const takesZone = func.target?.name === 'google.protobuf.Timestamp' && func.arguments.length === 1;
    const call = (target: CelValue | undefined, args: CelValue[]): CelInput => {
      this.meter.charge(takesZone ? 10 : 1);
      charge(target, args);
      const given = takesZone
        ? [this.offsetOf(String(args[0]), timestampMs((target as ReflectMessage).message as Timestamp))]
        : args;
      const result = func.call(0, target, given);
      if (isCelError(result)) throw new Error(result.message);
      return result as CelInput;
    };
    if (!func.target)
      return celFunc(func.name, func.arguments, func.result, (...args) => call(undefined, args));
    return celMethod(func.name, func.target, func.arguments, func.result, function (...args) {
      return call(this, args);
    });
  }

  #chargeFor(name: string): (target: CelValue | undefined, args: readonly CelValue[]) => void {
    const { meter } = this;
    switch (name) {
      case 'startsWith':
      case 'endsWith':
        return (_, [affix = '']) => meter.chargeLength(affix);
      case '_==_':
      case '_!=_':
        return (_, [left = '']) => meter.chargeDepth(left);
      case '@in':
        return (_, [item = '', container = '']) => meter.chargeDepth(isCelMap(container) ? item : container);
      case 'contains':
      case 'indexOf':
      case 'lastIndexOf':
      case 'split':
        // At worst, a search compares the whole part at each place.
        return (text, [part]) => meter.charge((String(text).length * (1 + String(part).length / 32)) / 32);
      default:
        return (target, args) => {
          if (target !== undefined) meter.chargeLength(target);
          for (const arg of args) meter.chargeLength(arg);
        };
    }
  }
}
