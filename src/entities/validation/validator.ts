import type { JsonObject } from '@bufbuild/protobuf';
import { invalidField } from '../../platform/errors.js';
import { Lanes } from '../../platform/lanes.js';
import type { Breach, Report, Task } from './messages.js';
import { Supervisor } from './supervisor.js';

const maxWaitingPerOrganization = 500;
const slowTaskMs = 500;
const apartForMs = 600_000;

/**
 * Checks values against schemas, on a thread: even without patterns, a small schema can take for ever.
 * Organizations take turns, and one that has been slow waits on a second thread for a while, with its like.
 */
export class Validator {
  readonly #lanes = new Lanes(1, maxWaitingPerOrganization, 'checks against schemas');
  readonly #common = new Supervisor();
  readonly #apart = new Supervisor();
  readonly #slowOrganizations = new Set<string>();

  /** Gives the first value that breaks the schema. Refuses a schema that is none, or takes too long. */
  async findBreach(
    organizationId: string,
    schema: JsonObject,
    values: readonly unknown[],
  ): Promise<{ index: number; breaches: readonly Breach[] } | undefined> {
    const task = { schema: JSON.stringify(schema), values: values.map((value) => JSON.stringify(value)) };
    const report = await this.#lanes.run(organizationId, () => this.#run(organizationId, task));
    if (report.kind === 'bad_schema')
      throw invalidField('schema', `cannot be used: ${report.problem}.`, 'SCHEMA_INVALID');
    return report.kind === 'bad_value' ? report : undefined;
  }

  /** Refuses a schema that is none, or that no object could fit. */
  async requireObjectSchema(organizationId: string, schema: JsonObject): Promise<void> {
    await this.findBreach(organizationId, schema, []);
    if (![schema.type ?? 'object'].flat().includes('object'))
      throw invalidField('schema', 'cannot be used: its type must be "object".', 'SCHEMA_INVALID');
  }

  async close(): Promise<void> {
    await Promise.all([this.#common.close(), this.#apart.close()]);
  }

  #run(organizationId: string, task: Task): Promise<Report> {
    if (this.#slowOrganizations.has(organizationId)) return this.#apart.run(task);
    return this.#common.run(task, (tookMs) => {
      if (tookMs < slowTaskMs) return;
      this.#slowOrganizations.add(organizationId);
      setTimeout(() => this.#slowOrganizations.delete(organizationId), apartForMs).unref();
    });
  }
}
