import type { JsonObject } from '@bufbuild/protobuf';
import type { Database, Transaction } from '../../platform/database/database.js';
import type { Caller } from '../caller.js';

/** What a permission is needed on. */
export interface Resource {
  readonly type: string;
  /** Empty for none in particular, or for one that is yet to be made. */
  readonly id: string;
  readonly ownerUserId?: string;
  /** The name of the resource that contains it. A consent that names that one covers this one. */
  readonly parent?: string;
  /** What an admin has set. */
  readonly attributes?: JsonObject;
  /** Those of its parent, which hold where it has none of that name. */
  readonly inheritedAttributes?: JsonObject;
  /** What its users have put in it. */
  readonly data?: JsonObject;
}

/** A type of resource that has more to it than an id. */
export interface ResourceType {
  /** Policies keep all that they need of it themselves, so that a call on one takes no query. */
  readonly isKnownToPolicies?: boolean;
  /** Gives `undefined` for one that is missing, another organization's, or private to someone else. */
  find(db: Database, caller: Caller, id: string): Promise<Resource | undefined>;
  /** Absent if the type has no attributes. */
  setAttributes?(trx: Transaction, organizationId: string, id: string, attributes: JsonObject): Promise<void>;
}

export type ResourceTypes = ReadonlyMap<string, ResourceType>;

/** `<type>/<id>`, or the type alone. */
export function nameOf({ type, id }: Resource): string {
  return id ? `${type}/${id}` : type;
}
