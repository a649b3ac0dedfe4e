import { type DescMethod, fromBinary, toBinary } from '@bufbuild/protobuf';
import { base64Decode, base64Encode } from '@bufbuild/protobuf/wire';
import { services } from '../../gen/services.js';
import {
  accept,
  loadKeyStandingById,
  loadMemberVerdict,
  type Standing,
  underConsent,
} from '../identity/index.js';
import { Cache, type Loaded } from '../platform/announcements/cache.js';
import { ApiError } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import { refusalOf } from '../rpc/authorization/authorize.js';
import { decide } from '../rpc/authorization/decision.js';
import type { Occasion } from '../rpc/authorization/policies.js';
import type { Resource } from '../rpc/authorization/resource.js';
import type { Call } from '../rpc/call.js';
import { type Caller, isSystemAdmin } from '../rpc/caller.js';
import { type Actor, actorOf } from '../rpc/errand.js';
import { consentCredentials } from './consents/credentials.js';
import type { PolicyEngine } from './policies/engine.js';

const maxCached = 10_000;

/** Who has started long work, and by which call, without their rights. It can be stored as JSON. */
export interface Starter extends Actor {
  /** Where the credential is at home: not `organizationId`, for a system admin on a visit. */
  readonly homeId: string;
  readonly isConfined: boolean;
  /** Also under a consent. */
  readonly keyId: string | undefined;
  readonly address: string;
  readonly requestId: string;
  /** So that policies judge the same call again. */
  readonly methodName: string;
  readonly request: string;
}

/** For a call whose request holds no secret. @param asked the call that the work stands for, if that is another */
export function starterOf(call: Call, asked = call.asked): Starter {
  const { caller, address, requestId } = call;
  if (!asked) throw new Error('The call has no request yet');
  return {
    ...actorOf(caller),
    homeId: caller.isVisiting ? caller.consumerOrganizationId : caller.organizationId,
    isConfined: caller.isConfined,
    keyId: caller.key?.id ?? caller.consentKeyId,
    address,
    requestId,
    methodName: asked.method.name,
    request: base64Encode(toBinary(asked.method.input, asked.message)),
  };
}

function occasionOf({ address, requestId, methodName, request }: Starter): Occasion {
  const methods = Object.values(services).flatMap((service): DescMethod[] => service.methods);
  const method = methods.find(({ name }) => name === methodName);
  return {
    address,
    requestId,
    asked: method && { method, message: fromBinary(method.input, base64Decode(request)) },
  };
}

/** Gives long work the rights that its starter has now. It ends with their key, consent or membership, but outlasts a login. */
export class Starters {
  readonly #standings: Cache<Standing>;

  constructor(
    private readonly platform: Platform,
    private readonly engine: PolicyEngine,
  ) {
    this.#standings = new Cache(platform.announcements, maxCached);
  }

  /** Gives their caller, or throws what the call would be refused with now. `deed` finishes "You need … to …". */
  async require(starter: Starter, permission: string, resource: Resource, deed: string): Promise<Caller> {
    const caller = await this.engine.bind(await this.#resume(starter));
    const decision = decide(caller, {
      permission,
      resource,
      occasion: caller.policies && occasionOf(starter),
    });
    if (!decision.isAllowed) throw refusalOf(caller, decision, [permission], resource, deed);
    return caller;
  }

  async #resume(starter: Starter): Promise<Caller> {
    const { organizationId, homeId, userId, consumerId, keyId, consentId, isConfined } = starter;
    const { announcements } = this.platform;
    if (!announcements.isCurrent) await announcements.catchUp();
    const name = [homeId, userId, consumerId, keyId, consentId, isConfined].join();
    const standing =
      this.#standings.get(name) ?? (await this.#standings.load(name, () => this.#load(starter)));
    const caller = accept(standing.home, standing);
    if (organizationId === homeId) return caller;
    if (isSystemAdmin(caller)) return { ...caller, isVisiting: true, organizationId };
    throw new ApiError('ORGANIZATION_MISMATCH', 'They are no longer a system admin.');
  }

  async #load({
    homeId,
    userId,
    consumerId,
    keyId,
    consentId,
    isConfined,
  }: Starter): Promise<Loaded<Standing>> {
    const { db } = this.platform;
    if (keyId) {
      const own = await loadKeyStandingById(db, homeId, keyId);
      return consentId ? underConsent(consentCredentials(db), own, consentId) : own;
    }
    const { value, topics } = await loadMemberVerdict(db, {
      organizationId: homeId,
      userId,
      consumerId,
      isConfined,
    });
    return { value: { home: value, renewal: '' }, topics };
  }
}
