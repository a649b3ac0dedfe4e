import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';
import { ApiError } from '../../platform/errors.js';
import type { Report, Task } from './messages.js';

/** The first includes starting the thread. */
const compileWithinMs = 10_000;
const checkWithinMs = 1000;
const maxHeapMb = 256;

/** Gives tasks to one thread, in turn, and replaces the thread if one takes too long or too much memory. */
export class Supervisor {
  readonly #inTurn = pLimit(1);
  #worker: Worker | undefined;
  #startedAt = 0;

  /** @param onDone is told how long the task took once it had its turn and a thread, however it ended */
  run(task: Task, onDone?: (tookMs: number) => void): Promise<Report> {
    return this.#inTurn(() => {
      this.#startedAt = performance.now();
      return this.#run(task).finally(() => onDone?.(performance.now() - this.#startedAt));
    });
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }

  async #run(task: Task): Promise<Report> {
    this.#worker ??= new Worker(new URL('./thread.js', import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: maxHeapMb },
    });
    const worker = this.#worker;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise<Report>((resolve, reject) => {
        // A report that came while this thread was busy is read first.
        const allow = (timeoutMs: number) => {
          clearTimeout(timer);
          const own = setTimeout(() => setImmediate(() => own === timer && reject(tooCostly())), timeoutMs);
          timer = own;
        };
        worker.on('message', (report: Report) => {
          if (report.kind === 'started') this.#startedAt = performance.now();
          else if (report.kind === 'compiled') allow(checkWithinMs);
          else resolve(report);
        });
        worker.on('error', (error) =>
          reject(Reflect.get(error, 'code') === 'ERR_WORKER_OUT_OF_MEMORY' ? tooCostly() : error),
        );
        allow(compileWithinMs);
        worker.postMessage(task);
      });
    } catch (error) {
      await this.close();
      throw error;
    } finally {
      clearTimeout(timer);
      worker.removeAllListeners('message').removeAllListeners('error');
    }
  }
}

function tooCostly(): ApiError {
  return new ApiError(
    'SCHEMA_TOO_COSTLY',
    'Checking against the schema takes more than a second, or too much memory. Simplify the schema, or send less.',
  );
}
