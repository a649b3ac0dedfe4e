import type { JsonObject, JsonValue } from '@bufbuild/protobuf';

/** A plugin's code, in memory that threads share, so that a call copies none of it. */
export interface Modules {
  readonly memory: Uint8Array;
  readonly places: ReadonlyMap<string, readonly [start: number, end: number]>;
}

/** What is to be done within the sandbox. */
export interface Order {
  readonly main: string;
  /** The functions that `main` must export. */
  readonly exported: readonly string[];
  /** Without one, the code is only loaded. */
  readonly call?: { readonly tool: string; readonly args: JsonValue; readonly context: JsonObject };
}

/** Code that stands alone. It has its input and a log, and can neither import nor ask for anything. */
export interface Script {
  readonly code: string;
  readonly input?: JsonValue;
}

export type Task = { readonly modules: Modules; readonly order: Order } | { readonly script: Script };

export type Answer = { readonly value: JsonValue } | { readonly error: string };

export type ToThread =
  | { readonly kind: 'run'; readonly task: Task }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: Answer };

/** A `problem` has the code as its subject: "threw Error: …". */
export type Outcome =
  | { readonly kind: 'returned'; readonly json: string }
  | { readonly kind: 'failed' | 'exceeded'; readonly problem: string };

/** The thread says `started` as the plugin's code begins, and an outcome last. Each text is of the plugin's making. */
export type FromThread =
  | { readonly kind: 'started' }
  | { readonly kind: 'logged'; readonly line: string }
  | { readonly kind: 'asked'; readonly id: number; readonly json: string }
  | Outcome;
