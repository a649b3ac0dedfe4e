import type { JsonObject } from '@bufbuild/protobuf';
import type { Condition } from '../conditions/compiler.js';

export interface Rule {
  readonly policy: { readonly id: string; readonly name: string };
  readonly isAllow: boolean;
  readonly permissions: readonly string[];
  readonly condition: Condition;
}

/** An organization's enabled policies, compiled, with all else that is the same for each of its callers. */
export class Rulebook {
  /** What any condition reads. */
  readonly reads: ReadonlySet<string>;
  readonly #allowing = new Map<string, Rule[]>();
  readonly #denying = new Map<string, Rule[]>();

  /** @param rules oldest first */
  constructor(
    readonly rules: readonly Rule[],
    readonly channelAttributes: ReadonlyMap<string, JsonObject>,
    readonly auditsAll: boolean,
  ) {
    this.reads = new Set(rules.flatMap(({ condition }) => [...condition.reads]));
    for (const rule of rules) {
      const index = rule.isAllow ? this.#allowing : this.#denying;
      for (const permission of rule.permissions)
        index.set(permission, [...(index.get(permission) ?? []), rule]);
    }
  }

  allowing(permission: string): readonly Rule[] {
    return this.#allowing.get(permission) ?? [];
  }

  denying(permission: string): readonly Rule[] {
    return this.#denying.get(permission) ?? [];
  }
}
