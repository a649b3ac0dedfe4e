import type { JsonObject } from '@bufbuild/protobuf';
import { requireSayOver } from '../../identity/index.js';
import { ApiError, invalidField } from '../../platform/errors.js';
import { requirePermissionOn } from '../../rpc/authorization/authorize.js';
import { nameOf } from '../../rpc/authorization/resource.js';
import type { Call } from '../../rpc/call.js';
import type { Access } from '../access.js';
import { findResource, parseResource } from '../resources.js';
import { policiesTopic } from './engine.js';

export async function getAttributes(access: Access, call: Call, name: string): Promise<JsonObject> {
  const resource = await findResource(
    access.db,
    access.resourceTypes,
    call.caller,
    parse(access, name).named,
  );
  requirePermissionOn(call, 'attributes:read', resource);
  return resource.attributes ?? {};
}

export function setAttributes(
  access: Access,
  call: Call,
  name: string,
  attributes: JsonObject,
): Promise<void> {
  const { organizationId, userId, consumerId } = call.caller;
  const { named, write } = parse(access, name);
  if ([`user/${userId}`, `consumer/${consumerId}`].includes(nameOf(named)))
    throw new ApiError(
      'OWN_ATTRIBUTES',
      'Nobody sets their own attributes, or those of the consumer that they call through. Ask another admin.',
    );
  return call.commit({ resource: nameOf(named), details: { attributes } }, async (trx, announce) => {
    requirePermissionOn(
      call,
      'attributes:write',
      await findResource(trx, access.resourceTypes, call.caller, named),
    );
    requireSayOver(call.caller, 'attributes');
    await write(trx, organizationId, named.id, attributes);
    // Channels' are kept with the policies, so that a signal needs no query.
    announce(named.type === 'channel' ? policiesTopic(organizationId) : nameOf(named));
  });
}

function parse({ resourceTypes }: Access, name: string) {
  const write = resourceTypes.get(name.replace(/\/.*/, ''))?.setAttributes;
  if (write) return { named: parseResource(name, 'resource'), write };
  const types = [...resourceTypes].filter(([, type]) => type.setAttributes).map(([type]) => type);
  throw invalidField('resource', `must be of a type that has attributes: ${types.sort().join(', ')}.`);
}
