import { Origin, View } from '../../../gen/mandate/settings/v1/setting_pb.js';
import { lockName } from '../../platform/database/locks.js';
import { ApiError, notFound, shorten } from '../../platform/errors.js';
import type { Platform } from '../../platform/platform.js';
import type { Call } from '../../rpc/call.js';
import { deleteValue, selectValues, upsertValue } from './queries.js';
import { originOf, ownerFor } from './settings.js';

/** So that the configuration's, the global ones and an organization's fit one reply. */
const maxProperties = 100;

/** An unknown organization is answered like one with no properties, since anyone may ask. */
export async function listProperties({ db, config }: Platform, view: View, organizationId: string) {
  const configured = [...config.webUi].map(([name, value]) => ({ name, value, origin: Origin.CONFIG }));
  const rows = view === View.CONFIG ? [] : await selectValues(db, 'property', organizationId || null);
  const stored = rows.map(({ name, value, organization_id }) => ({
    name,
    value,
    origin: originOf(organization_id),
  }));
  const layers = view === View.DATABASE ? stored : [...configured, ...stored];
  const uppermost = new Map(layers.map((property) => [property.name, property]));
  return [...uppermost.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

export async function getProperty(
  platform: Platform,
  name: string,
  isActive: boolean,
  organizationId: string,
) {
  const properties = await listProperties(platform, isActive ? View.ACTIVE : View.DATABASE, organizationId);
  const property = properties.find((candidate) => candidate.name === name);
  if (!property) throw missing(name);
  return property;
}

export function setProperty(call: Call, name: string, value: string, isGlobal: boolean) {
  const owner = ownerFor(call, isGlobal);
  return call.commit({ resource: `setting/${name}`, details: { global: isGlobal, value } }, async (trx) => {
    await lockName(trx, `properties of ${owner}`);
    await upsertValue(trx, owner, name, value);
    const own = (await selectValues(trx, 'property', owner)).filter((row) => row.organization_id === owner);
    if (own.length > maxProperties)
      throw new ApiError(
        'CAP_REACHED',
        `There are ${maxProperties} properties, which is the limit. Delete one.`,
      );
    return { name, value, origin: originOf(owner) };
  });
}

export function deleteProperty(call: Call, name: string, isGlobal: boolean): Promise<void> {
  const owner = ownerFor(call, isGlobal);
  return call.commit({ resource: `setting/${name}`, details: { global: isGlobal } }, async (trx) => {
    if (!name.startsWith('webui_') || !(await deleteValue(trx, owner, name))) throw missing(name);
  });
}

function missing(name: string): ApiError {
  return notFound('web_ui_property', shorten(name, 100));
}
