export interface Finding {
  readonly subject: string;
  /** With a fault, a node does not start or loses data. With a warning, it runs. */
  readonly level: 'ok' | 'warning' | 'fault';
  /** For any but `ok`, with the cure. */
  readonly message: string;
}

/** Gives what it has found to be in order, and throws a fault. */
export type Check = (warn: (message: string) => void) => string | Promise<string>;
