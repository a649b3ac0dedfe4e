import type { DescMethod, JsonObject, Message } from '@bufbuild/protobuf';
import type { Resource } from './resource.js';

/** The call that a permission is needed for. */
export interface Occasion {
  readonly address: string;
  readonly requestId: string;
  readonly asked:
    | { readonly method: DescMethod; readonly message: Message }
    | { readonly methodName: string; readonly body: JsonObject }
    | undefined;
}

export interface Question {
  readonly permission: string;
  /** `undefined` asks whether the permission may hold on some resource. */
  readonly resource: Resource | undefined;
  /** `undefined` asks whether it may hold in some call, at some time. */
  readonly occasion: Occasion | undefined;
}

/** The policy that settles a question. */
export interface Finding {
  readonly ground: 'policy_allows' | 'policy_denies' | 'policy_failed';
  readonly policy: { readonly id: string; readonly name: string };
  /** Where its condition failed. It repeats nothing that the condition read. */
  readonly failedAt?: string;
}

/** A user, as conditions see them. */
export interface Party {
  readonly id: string;
  readonly email: string;
  readonly isServiceAccount: boolean;
  /** Their own, and those of their groups. */
  readonly roles: readonly string[];
  readonly groups: readonly string[];
  readonly attributes: JsonObject;
}

/** What conditions read, and someone other than an admin may be able to change. */
export type Decisive = 'roles' | 'groups' | 'attributes' | 'consumer';

/** An organization's policies, as they bear on one caller. */
export interface Policies {
  /** Whether calls that are allowed are audited too. */
  readonly auditsAll: boolean;
  /** Whether any condition reads this. */
  reads(subject: 'resource' | 'now'): boolean;
  /** Whether any allow policy names the permission. It evaluates nothing. */
  offers(permission: string): boolean;
  /** Gives a policy that denies, or else, if one is wanted, a policy that allows. */
  judge(question: Question, wantsAllowance: boolean): Finding | undefined;

  /** The permissions of the policies whose conditions read this. */
  permissionsReading(subject: Decisive): string[];
  /** Whether a deny policy may hold against the caller, in some call. */
  mayDeny(permission: string): boolean;
  /** In which permissions policies may treat another user better than the caller. */
  compare(other: Party): { readonly allowed: readonly string[]; readonly spared: readonly string[] };
}
