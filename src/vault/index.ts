import type { SealedColumn } from '../platform/secrets/rotation.js';
import type { ResourceTypes } from '../rpc/authorization/resource.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { ownersFor, toResource } from './credentials/credentials.js';
import { credentialEndpoints } from './credentials/handlers.js';
import { selectCredential } from './credentials/queries.js';
import { sealedCredentials } from './credentials/sealing.js';
import { rotationEndpoints } from './rotation.js';
import type { Probes } from './testing/probe.js';
import { typeEndpoints } from './types/handlers.js';
import type { Vault } from './vault.js';

export {
  addCredential,
  changeCredential,
  describeChanges,
  describeCredential,
  getCredential,
  lockCredential,
  removeCredential,
  toResource,
  type Writing,
} from './credentials/credentials.js';
export type { CredentialData } from './credentials/data.js';
export type { CredentialRow, Owner } from './credentials/queries.js';
export type { Probe, Probes } from './testing/probe.js';
export { azureEndpointOf, builtInTypes } from './types/built-in.js';
export { type Candidate, type Unsealed, Vault } from './vault.js';

/**
 * @param sealedElsewhere the secrets of other features, which a rotation covers too
 * @param probes the tests of the types that later features know
 */
export function vaultEndpoints(
  vault: Vault,
  sealedElsewhere: readonly SealedColumn[],
  probes: Probes,
): Endpoint[] {
  const { db, keyring } = vault.platform;
  return [
    ...typeEndpoints(db),
    ...credentialEndpoints(vault, probes),
    ...rotationEndpoints(keyring, [sealedCredentials, ...sealedElsewhere]),
  ];
}

export const vaultResourceTypes: ResourceTypes = new Map([
  [
    'credential',
    {
      async find(db, caller, id) {
        const row = await selectCredential(db, ownersFor(caller), id);
        return row && toResource(row);
      },
    },
  ],
]);
