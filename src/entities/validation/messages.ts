/** What the validator's thread is asked: to compile a schema, and check these values against it. Both are JSON text. */
export interface Task {
  readonly schema: string;
  readonly values: readonly string[];
}

/** A way in which a value breaks a schema. */
export interface Breach {
  /** From the value's root, such as `.address.lines[0]`. */
  readonly path: string;
  readonly problem: string;
  /** The keyword that it breaks, such as `#/properties/age/type`. */
  readonly rule: string;
}

/** The thread says `started` once. It says `compiled` before it checks values, and then gives one of the others. */
export type Report =
  | { readonly kind: 'started' }
  | { readonly kind: 'compiled' }
  | { readonly kind: 'valid' }
  | { readonly kind: 'bad_schema'; readonly problem: string }
  | { readonly kind: 'bad_value'; readonly index: number; readonly breaches: readonly Breach[] };
