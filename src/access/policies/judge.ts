import { isDeepStrictEqual } from 'node:util';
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
    const theirs = { ...this.#standing, user: party, actor: party };
    const differences = (['user', 'actor'] as const).flatMap((name) => {
      const ours = this.#standing[name] as typeof party;
      return [...party]
        .filter(([field, value]) => !isDeepStrictEqual(ours.get(field), value))
        .map(([field]) => `${name}.${field}`);
    });
    const [ourBudget, theirBudget] = [{ stepsLeft: maxStepsPerDecision }, { stepsLeft: maxStepsPerDecision }];
    const favouring = this.rulebook.rules.filter((rule) => {
      const ourFavour = favourOf(rule, evaluate(rule, this.#standing, ourBudget));
      const theirFavour = favourOf(rule, evaluate(rule, theirs, theirBudget));
      if (ourFavour !== 'sometimes' || theirFavour !== 'sometimes')
        return ourFavour !== 'always' && theirFavour !== 'never';
      // Such as one that compares the user's department with the resource's.
      return differences.some((field) => rule.condition.reads.has(field));
    });
    return {
      allowed: permissionsOf(favouring.filter(({ isAllow }) => isAllow)),
      spared: permissionsOf(favouring.filter(({ isAllow }) => !isAllow)),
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

/** In which calls a rule allows, or does not deny. */
function favourOf({ isAllow }: Rule, outcome: Outcome): 'always' | 'sometimes' | 'never' {
  if (outcome === 'open') return 'sometimes';
  return outcome === isAllow ? 'always' : 'never';
}

function mayHold(rule: Rule, variables: Variables, budget: { stepsLeft: number }): boolean {
  return favourOf(rule, evaluate(rule, variables, budget)) !== (rule.isAllow ? 'never' : 'always');
}

function permissionsOf(rules: readonly Rule[]): string[] {
  return [...new Set(rules.flatMap(({ permissions }) => permissions))];
}
