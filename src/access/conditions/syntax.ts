import type { parse } from '@bufbuild/cel';

export type Expr = ReturnType<typeof parse>['expr'];
export type Node<Case> = Extract<Expr['exprKind'], { case: Case }>['value'];

/** A fault in a condition, at one of its nodes. */
export class Mistake extends Error {
  constructor(
    readonly nodeId: bigint,
    message: string,
  ) {
    super(message);
  }
}
