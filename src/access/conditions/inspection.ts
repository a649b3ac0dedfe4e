import { quote } from '../../platform/errors.js';
import { CallChecker, fits } from './calls.js';
import { chargeTurn, type Functions } from './functions.js';
import { type Expr, Mistake, type Node } from './syntax.js';
import { fieldsOf, type Variable } from './variables.js';

const maxDepth = 50;
const typeNames = ['bool', 'bytes', 'double', 'int', 'list', 'map', 'null_type', 'string', 'type', 'uint'];
const constantTypes: Record<string, string> = {
  boolValue: 'bool',
  bytesValue: 'bytes',
  doubleValue: 'double',
  int64Value: 'int',
  stringValue: 'string',
  uint64Value: 'uint',
};

/** Where a node stands: among which of its loops' variables, and how deep. */
interface Place {
  readonly locals: readonly string[];
  readonly depth: number;
}

/** Goes through a parsed condition: finds its mistakes, notes what it reads, and makes its loops pay for each turn. */
export class Inspection {
  /** Variables, and their fields both alone and as `user.id`. */
  readonly reads = new Set<string>();
  readonly #calls: CallChecker;
  #nodeCount = 0;

  constructor(functions: Functions) {
    this.#calls = new CallChecker(functions);
  }

  inspect(root: Expr): void {
    if (!fits(this.#visit(root, { locals: [], depth: 0 }), 'bool'))
      throw new Mistake(root.id, 'it must give true or false');
  }

  /** Gives the node's type. */
  #visit(expr: Expr | undefined, { locals, depth }: Place): string {
    if (!expr) return 'dyn';
    const { id, exprKind: node } = expr;
    if (depth > maxDepth) throw new Mistake(id, `it is nested more than ${maxDepth} levels deep`);
    this.#nodeCount++;
    const inside = { locals, depth: depth + 1 };
    switch (node.case) {
      case 'constExpr':
        return constantTypes[node.value.constantKind.case ?? ''] ?? 'dyn';
      case 'identExpr':
        return locals.includes(node.value.name) ? 'dyn' : this.#read(id, node.value.name, undefined);
      case 'selectExpr': {
        const type = this.#visitSelection(id, node.value, inside);
        return node.value.testOnly ? 'bool' : type;
      }
      case 'callExpr': {
        const { target, args } = node.value;
        return this.#calls.check(
          expr,
          node.value,
          target && this.#visit(target, inside),
          args.map((arg) => this.#visit(arg, inside)),
        );
      }
      case 'listExpr':
        for (const element of node.value.elements) this.#visit(element, inside);
        return 'list';
      case 'structExpr':
        if (node.value.messageName) throw new Mistake(id, 'conditions cannot make messages');
        for (const { keyKind, value } of node.value.entries) {
          if (keyKind.case === 'mapKey') this.#visit(keyKind.value, inside);
          this.#visit(value, inside);
        }
        return 'map';
      case 'comprehensionExpr':
        return this.#visitLoop(node.value, inside);
      default:
        return 'dyn';
    }
  }

  #visitSelection(id: bigint, { operand, field }: Node<'selectExpr'>, place: Place): string {
    const name = operand?.exprKind.case === 'identExpr' ? operand.exprKind.value.name : undefined;
    if (operand && name && !place.locals.includes(name))
      return this.#read(operand.id, name, { id, name: field });
    const type = this.#visit(operand, place);
    if (!fits(type, 'map')) throw new Mistake(id, `a ${type} has no field ${quote(field)}`);
    return 'dyn';
  }

  #visitLoop(loop: Node<'comprehensionExpr'>, { locals, depth }: Place): string {
    const range = this.#visit(loop.iterRange, { locals, depth });
    if (!fits(range, 'list') && range !== 'map')
      throw new Mistake(loop.iterRange?.id ?? 0n, `a ${range} has no items to go through`);
    const start = this.#visit(loop.accuInit, { locals, depth });
    const before = this.#nodeCount;
    for (const part of [loop.loopCondition, loop.loopStep, loop.result])
      this.#visit(part, { locals: [...locals, loop.iterVar, loop.accuVar], depth });
    loop.loopCondition &&= charged(loop.loopCondition, this.#nodeCount - before);
    loop.iterRange &&= charged(loop.iterRange, 1);
    return start === 'list' ? 'list' : 'bool';
  }

  #read(id: bigint, name: string, field: { id: bigint; name: string } | undefined): string {
    if (typeNames.includes(name) && !field) return 'type';
    if (!Object.hasOwn(fieldsOf, name))
      throw new Mistake(
        id,
        `${quote(name)} is not a variable; there are ${Object.keys(fieldsOf).join(', ')}`,
      );
    const types = fieldsOf[name as Variable];
    const fields = Object.keys(types);
    if (field && !fields.includes(field.name)) {
      const hint = fields.length > 0 ? `it has ${fields.join(', ')}` : 'it is a timestamp';
      throw new Mistake(field.id, `${name} has no field ${quote(field.name)}; ${hint}`);
    }
    this.reads.add(name);
    for (const read of field ? [field.name] : fields) this.reads.add(read).add(`${name}.${read}`);
    return (field && types[field.name]) ?? (name === 'now' ? 'google.protobuf.Timestamp' : 'map');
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
