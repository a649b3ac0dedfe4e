import type { Database } from '../platform/database/database.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { authEndpoints } from './auth-handlers.js';
import { consumerEndpoints } from './consumers/handlers.js';
import { organizationEndpoints } from './organizations/handlers.js';
import { userEndpoints } from './users/handlers.js';

export { type AdminKeySource, ensureAdmin } from './admin.js';
export { KeyAuthenticator } from './authenticator.js';
export { getConsumer, lockConsumer } from './consumers/consumers.js';
export { selectOrganizationIds } from './organizations/queries.js';
export { Directory } from './users/directory.js';

export function identityEndpoints(db: Database): Endpoint[] {
  return [...authEndpoints(), ...organizationEndpoints(db), ...userEndpoints(db), ...consumerEndpoints(db)];
}
