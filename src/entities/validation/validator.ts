import { Worker } from 'node:worker_threads';
import type { JsonObject } from '@bufbuild/protobuf';
import pLimit from 'p-limit';
import { ApiError, invalidField } from '../../platform/errors.js';
import { Lanes } from '../../platform/lanes.js';
import type { Breach, Report, Task } from './messages.js';

/** The first includes starting the thread. */
const compileWithinMs = 10_000;
const checkWithinMs = 1000;
const maxHeapMb = 256;
const maxWaitingPerOrganization = 500;

/**
 * Checks values against schemas, on a thread with a deadline and a memory cap: even without patterns, a small
 * schema can take for ever. Organizations take turns.
 */
export class Validator {
  readonly #lanes = new Lanes(1, maxWaitingPerOrganization, 'records');
  readonly #inTurn = pLimit(1);
  #worker: Worker | undefined;

  /** Gives the first value that breaks the schema. Refuses a schema that is none, or takes too long. */
  async findBreach(
    organizationId: string,
    schema: JsonObject,
    values: readonly unknown[],
  ): Promise<{ index: number; breaches: readonly Breach[] } | undefined> {
    const task = { schema: JSON.stringify(schema), values: values.map((value) => JSON.stringify(value)) };
    const report = await this.#lanes.run(organizationId, () => this.#inTurn(() => this.#run(task)));
    if (report.kind === 'bad_schema')
      throw invalidField('schema', `cannot be used: ${report.problem}.`, 'SCHEMA_INVALID');
    return report.kind === 'bad_value' ? report : undefined;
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
        worker.on('message', (report: Report) =>
          report.kind === 'compiled' ? allow(checkWithinMs) : resolve(report),
        );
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
