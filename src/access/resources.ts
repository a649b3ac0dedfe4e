import { getOption } from '@bufbuild/protobuf';
import { access } from '../../gen/mandate/api/v1/options_pb.js';
import { services } from '../../gen/services.js';
import { requireWithinCap } from '../platform/database/caps.js';
import type { Database } from '../platform/database/database.js';
import { invalidField, notFound, quote } from '../platform/errors.js';
import { isUuid } from '../platform/ids.js';
import type { Resource, ResourceType, ResourceTypes } from '../rpc/authorization/resource.js';
import type { Caller } from '../rpc/caller.js';
import { replaceChannelAttributes, selectChannelAttributes } from './policies/queries.js';

const maxChannelsWithAttributes = 1000;
/** All others are named by UUID. */
const typesWithNames = ['channel', 'setting'];

/** Those of which some RPC checks a particular one. */
const nameableTypes = [
  ...new Set(
    Object.values(services)
      .flatMap(({ methods }) => methods.map((method) => getOption(method, access).resource))
      .flatMap((resource) => /^(\w+)\//.exec(resource)?.[1] ?? []),
  ),
]
  .filter((type) => type !== 'attributes')
  .sort();

/** A channel exists whether or not it holds messages. */
export const channelType: ResourceType = {
  isKnownToPolicies: true,
  async find(db, { organizationId }, id) {
    return {
      type: 'channel',
      id,
      attributes: (await selectChannelAttributes(db, organizationId, id)).get(id),
    };
  },
  async setAttributes(trx, organizationId, id, attributes) {
    await replaceChannelAttributes(trx, organizationId, id, attributes);
    await requireWithinCap(trx, 'channel_attributes', organizationId, maxChannelsWithAttributes);
  },
};

/** Reads `<type>/<id>`, and refuses one that could name nothing. */
export function parseResource(name: string, field: string): Resource {
  const [type = '', id = ''] = name.split('/');
  if (!nameableTypes.includes(type))
    throw invalidField(field, `has the type ${quote(type)}; the types are ${nameableTypes.join(', ')}.`);
  if (typesWithNames.includes(type)) return { type, id };
  if (!isUuid(id)) throw invalidField(field, `has the id ${quote(id)}; it must be a UUID.`);
  return { type, id: id.toLowerCase() };
}

/** Gives all that policies can read of a resource. */
export async function findResource(
  db: Database,
  types: ResourceTypes,
  caller: Caller,
  named: Resource,
): Promise<Resource> {
  const type = types.get(named.type);
  const resource = type ? await type.find(db, caller, named.id) : named;
  if (!resource) throw notFound(named.type, named.id);
  return resource;
}
