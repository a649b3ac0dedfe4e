import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

export type Log = Logger;

/** One JSON object a line on stderr, which leaves stdout to the person who started the server. */
export function createLog(level: string): Log {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // Drivers hang queries, rows and whole clients on their errors, and those can hold secrets.
      serializers: { err: describeError },
    },
    destination({ fd: 2, sync: true }),
  );
}

/** Gives a function that warns at most every 10 s, for a fault that each call meets anew. */
export function throttledWarning(log: Log, message: string): (error: unknown) => void {
  let quietUntil = 0;
  return (err) => {
    if (performance.now() < quietUntil) return;
    quietUntil = performance.now() + 10_000;
    log.warn({ err }, message);
  };
}

function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return String(error);
  return {
    type: error.name,
    message: error.message,
    code: 'code' in error ? error.code : undefined,
    stack: error.stack,
    cause: error.cause === undefined ? undefined : describeError(error.cause),
  };
}
