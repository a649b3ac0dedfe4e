import { createPublicKey } from 'node:crypto';
import { errors, type JWTPayload, jwtVerify } from 'jose';
import { recordServerAction } from '../../audit/index.js';
import type { Loaded } from '../../platform/announcements/cache.js';
import type { Database } from '../../platform/database/database.js';
import { ApiError } from '../../platform/errors.js';
import { isUuid, newId } from '../../platform/ids.js';
import type { Call } from '../../rpc/call.js';
import { cleanName } from '../accounts/names.js';
import { insertGatewayConsumer, selectConsumer, selectGatewayConsumer } from '../consumers/queries.js';
import { readOrganization } from '../credentials/headers.js';
import { loadStanding, type Standing } from '../credentials/standing.js';
import type { Identity } from '../identity.js';
import { selectLiveKeyByHash } from '../keys/queries.js';
import { methodsTopic } from '../logins/methods.js';
import { hashSecret } from '../secrets.js';
import { identifierIn, readPerson, textIn } from './claims.js';
import { keepExpired, peek, renewal, requireUnexpired } from './outside-tokens.js';
import { openSecret, type Provider, requireEnabled } from './provider.js';
import { admitPerson } from './provisioning.js';
import { selectGateways } from './queries.js';
import { clockToleranceSeconds } from './remote.js';

type Scheme = 'gateway_login' | 'dauth';

/** What a gateway's token says of its user, before it is checked. */
interface Visitor {
  /** Tells one name from the same on another network. */
  readonly realm: string;
  readonly name: string;
}

export async function loadGatewayStanding(
  identity: Identity,
  call: Call,
  scheme: Scheme,
  token: string,
): Promise<Loaded<Standing>> {
  const { db, methods, signInLimiter } = identity;
  await methods.require(scheme);
  const gateways = call.address ? await selectGateways(db, scheme, call.address, readOrganization(call)) : [];
  if (gateways.length === 0)
    throw new ApiError('ADDRESS_NOT_LISTED', `No gateway lists ${call.address} among its allowed_addresses.`);
  const claims = peek(token);
  const { realm, name } = visitorOf(scheme, claims);
  // With the address, since a name from an unchecked token must not shut its owner out of another gateway.
  const account = JSON.stringify([call.address, realm, name]);
  const { gateway, consumer } = await signInLimiter.attempt(call, 'token', account, () =>
    findSigner(identity, gateways, token, claims),
  );
  requireEnabled(gateway);
  const expiresAtMs = Math.min(requireUnexpired(claims), consumer?.expiresAtMs ?? Number.POSITIVE_INFINITY);
  const proof = await admitPerson(identity, gateway, readPerson(gateway, realm, { sub: name, name }), scheme);
  const consumerId = consumer?.id ?? (await ensureApp(db, gateway, claims));
  const topics = [
    methodsTopic,
    `provider/${gateway.id}`,
    `consumer/${consumerId}`,
    ...(consumer?.topics ?? []),
  ];
  return loadStanding(db, { ...proof, consumerId, expiresAtMs }, renewal, topics);
}

function visitorOf(scheme: Scheme, claims: JWTPayload): Visitor {
  if (scheme === 'dauth') {
    required(claims, 'consumer_key');
    return {
      realm: `dauth.${required(claims, 'network_name')}`,
      name: required(claims, 'smart_contract_address'),
    };
  }
  required(claims, 'app_id');
  return { realm: 'gateway', name: required(claims, 'login_user_name') };
}

function required(claims: JWTPayload, name: string): string {
  const value = identifierIn(claims[name]);
  if (value) return value;
  throw new ApiError(
    'CREDENTIAL_INVALID',
    `The token needs the claim ${name}: one line of up to 255 characters.`,
  );
}

/** Several organizations may use one DAuth gateway. Then the consumer tells whose token it is. */
async function findSigner(
  identity: Identity,
  gateways: readonly Provider[],
  token: string,
  claims: JWTPayload,
) {
  let finding = 'is not signed by a gateway that lists this address';
  for (const gateway of gateways) {
    if (!(await hasSigned(identity, gateway, token))) continue;
    if (gateway.type === 'gateway_login') return { gateway, consumer: undefined };
    const consumer = await findConsumer(identity.db, homeOf(gateway), required(claims, 'consumer_key'));
    if (consumer) return { gateway, consumer };
    finding =
      "has a consumer_key that is neither the id nor a live API key of a consumer in the gateway's organization";
  }
  throw new ApiError('CREDENTIAL_INVALID', `The token ${finding}.`);
}

async function hasSigned({ keyring }: Identity, gateway: Provider, token: string): Promise<boolean> {
  const [algorithm, key] =
    gateway.type === 'dauth'
      ? ['RS256', createPublicKey(gateway.settings.publicKey)]
      : ['HS256', Buffer.from(openSecret(keyring, gateway))];
  try {
    await jwtVerify(token, key, { algorithms: [algorithm], clockTolerance: clockToleranceSeconds });
  } catch (error) {
    if (error instanceof errors.JWSSignatureVerificationFailed) return false;
    keepExpired(error);
  }
  return true;
}

async function findConsumer(db: Database, organizationId: string, consumerKey: string) {
  const consumer = isUuid(consumerKey) && (await selectConsumer(db, organizationId, consumerKey));
  if (consumer && !consumer.built_in) return { id: consumer.id, topics: [], expiresAtMs: undefined };
  const key = await selectLiveKeyByHash(db, hashSecret(consumerKey));
  return key?.organization_id === organizationId
    ? {
        id: key.consumer_id,
        topics: [`api_key/${key.id}`, `user/${key.user_id}`],
        expiresAtMs: key.expires_at?.getTime(),
      }
    : undefined;
}

/** Gives the consumer for a GatewayLogin token's application, and makes it on first use. */
async function ensureApp(db: Database, gateway: Provider, claims: JWTPayload): Promise<string> {
  const appId = required(claims, 'app_id');
  const app = { organization_id: homeOf(gateway), gateway_app: `${gateway.id}/${appId}` };
  const known = await selectGatewayConsumer(db, app);
  if (known) return known.id;
  return db.transaction().execute(async (trx) => {
    const [freshId, name] = [newId(), cleanName(textIn(claims.app_name)) || cleanName(appId) || gateway.name];
    const id = await insertGatewayConsumer(trx, { ...app, id: freshId, name, restricted: true });
    const change = {
      organizationId: app.organization_id,
      resource: `consumer/${id}`,
      details: { provider_id: gateway.id, name },
    };
    if (id === freshId) await recordServerAction(trx, 'ProvisionConsumer', change);
    return id;
  });
}

function homeOf({ organization_id, settings }: Provider): string {
  return organization_id ?? settings.homeOrganizationId;
}
