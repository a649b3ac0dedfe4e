import type { CelInput } from '@bufbuild/cel';
import { timestampNow } from '@bufbuild/protobuf/wkt';
import type { Finding, Occasion, Party, Policies, Question } from '../../rpc/authorization/policies.js';
import type { Resource } from '../../rpc/authorization/resource.js';
import type { Caller } from '../../rpc/caller.js';
import type { Failure } from '../conditions/compiler.js';
import { maxStepsPerDecision } from '../conditions/meter.js';
import {
  bodyOf,
  consumerVariable,
  methodNameOf,
  partyVariable,
  resourceVariable,
  unknown,
  type Variable,
  type Variables,
} from '../conditions/variables.js';
import type { Rule, Rulebook } from './rulebook.js';

/** Who is behind a caller. */
export interface Parties {
  readonly user: Party;
  readonly actor: Party;
  readonly consumer: Resource;
}

/** `open` if the condition needs something that the question leaves open. */
type Outcome = boolean | 'open' | Failure;

/** Puts an organization's policies to one caller. */
export class Judge implements Policies {
  readonly auditsAll: boolean;
  /** With all that differs from call to call left open. */
  readonly #standing: Variables;
  /** A list asks about each of its items in the same call. */
  readonly #bodies = new WeakMap<Occasion, CelInput>();

  constructor(
    private readonly rulebook: Rulebook,
    { user, actor, consumer }: Parties,
    private readonly caller: Pick<Caller, 'isAdmin' | 'consentId'>,
  ) {
    this.auditsAll = rulebook.auditsAll;
    this.#standing = {
      user: partyVariable(user),
      actor: partyVariable(actor),
      consumer: consumerVariable(consumer),
      resource: unknown,
      request: unknown,
      now: unknown,
    };
  }

  reads(subject: string): boolean {
    return this.rulebook.reads.has(subject);
  }

  offers(permission: string): boolean {
    return this.rulebook.allowing(permission).length > 0;
  }

  judge(question: Question, wantsAllowance: boolean): Finding | undefined {
    const denying = this.#denying(question.permission);
    if (denying.length === 0 && !wantsAllowance) return undefined;
    const variables = this.#variablesOf(question);
    const budget = { stepsLeft: maxStepsPerDecision };
    for (const rule of denying) {
      const outcome = evaluate(rule, variables, budget);
      if (outcome === true) return { ground: 'policy_denies', policy: rule.policy };
      if (typeof outcome === 'object')
        return { ground: 'policy_failed', policy: rule.policy, failedAt: outcome.at };
    }
    if (!wantsAllowance) return undefined;
    const allowing = this.rulebook
      .allowing(question.permission)
      .find((rule) => mayHold(rule, variables, budget));
    return allowing && { ground: 'policy_allows', policy: allowing.policy };
  }

  /** What each policy that names the permission gives, oldest first. */
  evaluateAll(question: Question): { rule: Rule; outcome: Outcome }[] {
    const variables = this.#variablesOf(question);
    const budget = { stepsLeft: maxStepsPerDecision };
    return this.rulebook.rules
      .filter(({ permissions }) => permissions.includes(question.permission))
      .map((rule) => ({ rule, outcome: evaluate(rule, variables, budget) }));
  }

  permissionsReading(subject: string): string[] {
    return permissionsOf(this.rulebook.rules.filter(({ condition }) => condition.reads.has(subject)));
  }

  mayDeny(permission: string): boolean {
    const budget = { stepsLeft: maxStepsPerDecision };
    return this.#denying(permission).some((rule) => mayHold(rule, this.#standing, budget));
  }

  compare(other: Party) {
    const party = partyVariable(other);
    const holdsFor = (variables: Variables) => {
      const budget = { stepsLeft: maxStepsPerDecision };
      return new Set(this.rulebook.rules.filter((rule) => mayHold(rule, variables, budget)));
    };
    const forCaller = holdsFor(this.#standing);
    const forOther = holdsFor({ ...this.#standing, user: party, actor: party });
    return {
      allowed: permissionsOf([...forOther].filter((rule) => rule.isAllow && !forCaller.has(rule))),
      spared: permissionsOf([...forCaller].filter((rule) => !rule.isAllow && !forOther.has(rule))),
    };
  }

  #denying(permission: string): readonly Rule[] {
    return this.caller.isAdmin && permission.startsWith('policies:') ? [] : this.rulebook.denying(permission);
  }

  /** It builds only what some condition reads. */
  #variablesOf({ permission, resource, occasion }: Question): Variables {
    const variables = { ...this.#standing };
    if (resource && this.reads('resource')) {
      const attributes =
        resource.type === 'channel' ? this.rulebook.channelAttributes.get(resource.id) : resource.attributes;
      variables.resource = resourceVariable(resource, attributes, this.reads('data'));
    }
    if (occasion && this.reads('now')) variables.now = timestampNow();
    if (occasion && this.reads('request')) {
      variables.request = new Map<string, CelInput>([
        ['id', occasion.requestId],
        ['method', methodNameOf(occasion)],
        ['permission', permission],
        ['address', this.reads('address') ? occasion.address : ''],
        ['consent_id', this.caller.consentId ?? ''],
        ['body', this.reads('body') ? this.#bodyOf(occasion) : null],
      ]);
    }
    return variables;
  }

  #bodyOf(occasion: Occasion): CelInput {
    const body = this.#bodies.get(occasion) ?? bodyOf(occasion);
    this.#bodies.set(occasion, body);
    return body;
  }
}

function evaluate({ condition }: Rule, variables: Variables, budget: { stepsLeft: number }): Outcome {
  const outcome = condition.evaluate(variables, budget);
  if (typeof outcome === 'boolean') return outcome;
  return [...condition.reads].some((name) => variables[name as Variable] === unknown) ? 'open' : outcome;
}

function mayHold(rule: Rule, variables: Variables, budget: { stepsLeft: number }): boolean {
  const outcome = evaluate(rule, variables, budget);
  return typeof outcome === 'object' ? !rule.isAllow : outcome !== false;
}

function permissionsOf(rules: readonly Rule[]): string[] {
  return [...new Set(rules.flatMap(({ permissions }) => permissions))];
}
