import type { parse } from '@bufbuild/cel';
import { messageOf, quote, shorten } from '../../platform/errors.js';
import { chargeTurn, type Functions } from './functions.js';
import { fieldsOf, type Variable } from './variables.js';

export type Expr = ReturnType<typeof parse>['expr'];
type Node<Case> = Extract<Expr['exprKind'], { case: Case }>['value'];

/** A fault in a condition, at one of its nodes. */
export class Mistake extends Error {
  constructor(
    readonly nodeId: bigint,
    message: string,
  ) {
    super(message);
  }
}

const maxDepth = 50;
const typeNames = ['bool', 'bytes', 'double', 'int', 'list', 'map', 'null_type', 'string', 'type', 'uint'];
/** The planner has these built in. */
const specialForms = ['_&&_', '_||_', '_?_:_', '_[_]', '@not_strictly_false'];

/** Goes through a parsed condition: finds its mistakes, notes what it reads, and makes its loops pay for each turn. */
export class Inspection {
  /** Variables, and the names of their fields. */
  readonly reads = new Set<string>();

  constructor(private readonly functions: Functions) {}

  inspect(root: Expr): void {
    this.#visit(root, [], 0);
    if (!this.#mayBeBoolean(root)) throw new Mistake(root.id, 'it must give true or false');
  }

  /** Gives the number of nodes. */
  #visit({ id, exprKind: node }: Expr, locals: readonly string[], depth: number): number {
    if (depth > maxDepth) throw new Mistake(id, `it is nested more than ${maxDepth} levels deep`);
    const visitAll = (parts: readonly (Expr | undefined)[], inScope = locals) =>
      parts.reduce((count, part) => count + (part ? this.#visit(part, inScope, depth + 1) : 0), 1);
    switch (node.case) {
      case 'identExpr':
        this.#read(id, node.value.name, undefined, locals);
        return 1;
      case 'selectExpr': {
        const operand = node.value.operand?.exprKind;
        if (operand?.case !== 'identExpr') return visitAll([node.value.operand]);
        this.#read(node.value.operand?.id ?? id, operand.value.name, { id, name: node.value.field }, locals);
        return 1;
      }
      case 'callExpr':
        this.#checkCall(id, node.value);
        return visitAll([node.value.target, ...node.value.args]);
      case 'listExpr':
        return visitAll(node.value.elements);
      case 'structExpr':
        if (node.value.messageName) throw new Mistake(id, 'conditions cannot make messages');
        return visitAll(
          node.value.entries.flatMap(({ keyKind, value }) => [
            keyKind.case === 'mapKey' ? keyKind.value : undefined,
            value,
          ]),
        );
      case 'comprehensionExpr': {
        const loop = node.value;
        const turn = visitAll(
          [loop.loopCondition, loop.loopStep, loop.result],
          [...locals, loop.iterVar, loop.accuVar],
        );
        const rest = visitAll([loop.iterRange, loop.accuInit]);
        loop.loopCondition &&= charged(loop.loopCondition, turn);
        loop.iterRange &&= charged(loop.iterRange, 1);
        return turn + rest;
      }
      default:
        return 1;
    }
  }

  #read(
    id: bigint,
    name: string,
    field: { id: bigint; name: string } | undefined,
    locals: readonly string[],
  ): void {
    if (locals.includes(name) || (typeNames.includes(name) && !field)) return;
    if (!Object.hasOwn(fieldsOf, name))
      throw new Mistake(
        id,
        `${quote(name)} is not a variable; there are ${Object.keys(fieldsOf).join(', ')}`,
      );
    const fields = fieldsOf[name as Variable];
    if (field && !fields.includes(field.name)) {
      const hint = fields.length > 0 ? `it has ${fields.join(', ')}` : 'it is a timestamp';
      throw new Mistake(field.id, `${name} has no field ${quote(field.name)}; ${hint}`);
    }
    for (const read of [name, ...(field ? [field.name] : fields)]) this.reads.add(read);
  }

  #checkCall(id: bigint, { function: name, target, args }: Node<'callExpr'>): void {
    if (specialForms.includes(name)) return;
    const overloads = [...(this.functions.env.funcs.find(name) ?? [])];
    if (overloads.length === 0) throw new Mistake(id, `there is no function ${quote(name)}`);
    const fitting = overloads.filter(
      (func) => !func.target === !target && func.arguments.length === args.length,
    );
    if (fitting.length === 0) throw new Mistake(id, `${name} is called as ${overloads[0]?.id}`);
    const last = args.at(-1)?.exprKind;
    const constant = last?.case === 'constExpr' ? last.value.constantKind : undefined;
    const text = constant?.case === 'stringValue' ? constant.value : undefined;
    // Compiling one costs far more than its steps would say.
    if (name === 'matches' && text === undefined)
      throw new Mistake(id, 'the pattern of matches must be a literal text');
    try {
      if (text !== undefined && name === 'matches') this.functions.compilePattern(text);
      if (text !== undefined && name.startsWith('get')) this.functions.offsetOf(text, 0);
    } catch (error) {
      throw new Mistake(args.at(-1)?.id ?? id, shorten(messageOf(error), 200));
    }
  }

  #mayBeBoolean({ exprKind: node }: Expr): boolean {
    switch (node.case) {
      case 'constExpr':
        return node.value.constantKind.case === 'boolValue';
      case 'selectExpr': {
        const { testOnly, operand, field } = node.value;
        return testOnly || operand?.exprKind.case !== 'identExpr' || field.startsWith('is_');
      }
      case 'callExpr': {
        const overloads = this.functions.env.funcs.find(node.value.function);
        return (
          !overloads || [...overloads].some(({ result }) => result.name === 'bool' || result.name === 'dyn')
        );
      }
      case 'comprehensionExpr':
        return node.value.accuInit?.exprKind.case !== 'listExpr';
      default:
        return false;
    }
  }
}

/** The same expression, after it has charged so many steps and its own length. */
function charged(expr: Expr, steps: number): Expr {
  const node = (exprKind: Expr['exprKind']): Expr => ({ ...expr, exprKind });
  const constantKind = { case: 'int64Value', value: BigInt(steps) } as const;
  const cost = node({ case: 'constExpr', value: { $typeName: 'cel.expr.Constant', constantKind } });
  return node({
    case: 'callExpr',
    value: { $typeName: 'cel.expr.Expr.Call', function: chargeTurn, args: [expr, cost] },
  });
}
