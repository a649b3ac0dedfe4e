import { Origin } from '../../../gen/mandate/settings/v1/setting_pb.js';
import type { Database } from '../../platform/database/database.js';
import { invalidField, messageOf, quote } from '../../platform/errors.js';
import { requirePermission } from '../../rpc/authorization/authorize.js';
import type { Call } from '../../rpc/call.js';
import { requirePlan } from '../plans/plans.js';
import { type catalogue, definitionOf, type SettingName, settingNames } from './catalogue.js';
import { deleteValue, type Owner, selectValues, upsertValue } from './queries.js';

export type Settings = { readonly [Name in SettingName]: ReturnType<(typeof catalogue)[Name]['parse']> };

/** The values that hold in an organization, or with none the global ones. */
export async function readSettings(db: Database, organizationId: Owner): Promise<Settings> {
  const entries = (await describeSettings(db, organizationId)).map(({ name, value }) => [
    name,
    definitionOf(name).parse(value),
  ]);
  return Object.fromEntries(entries);
}

/** Those on which a cache of an organization's settings depends. */
export function settingsTopics(organizationId: string): string[] {
  return [topicOf(null), topicOf(organizationId)];
}

export async function describeSettings(db: Database, organizationId: Owner) {
  const rows = await selectValues(db, 'setting', organizationId);
  return settingNames.map((name) => {
    const { description, fallback, isGlobalOnly = false } = definitionOf(name);
    const row = rows.findLast((candidate) => candidate.name === name);
    const origin = row ? originOf(row.organization_id) : Origin.CONFIG;
    return { name, value: row?.value ?? fallback, origin, description, globalOnly: isGlobalOnly };
  });
}

/** @param text `undefined` removes the value */
export function changeSetting(call: Call, asked: string, text: string | undefined, isGlobal: boolean) {
  const name = settingNames.find((known) => known === asked);
  if (!name) throw invalidField('name', `is ${quote(asked)}; the settings are ${settingNames.join(', ')}.`);
  const owner = ownerFor(call, isGlobal);
  if (owner && definitionOf(name).isGlobalOnly)
    throw invalidField('global', `must be true: ${name} has no value for each organization.`);
  const value = text === undefined ? undefined : normalize(name, text);
  const details = { global: isGlobal, value: value ?? null };
  return call.commit({ resource: `setting/${name}`, details }, async (trx, announce) => {
    if (value === undefined) await deleteValue(trx, owner, name);
    else {
      if (name === 'sign_up.plan') await requirePlan(trx, value, 'value');
      await upsertValue(trx, owner, name, value);
    }
    announce(topicOf(owner));
    return (await describeSettings(trx, owner)).find((setting) => setting.name === name);
  });
}

export function ownerFor(call: Call, isGlobal: boolean): Owner {
  if (isGlobal) requirePermission(call, 'system:manage', 'change a global value');
  return isGlobal ? null : call.caller.organizationId;
}

export function originOf(owner: Owner): Origin {
  return owner ? Origin.ORGANIZATION : Origin.GLOBAL;
}

function normalize(name: SettingName, text: string): string {
  try {
    return String(definitionOf(name).parse(text.trim()));
  } catch (error) {
    throw invalidField(
      'value',
      messageOf(error).replace(JSON.stringify(text.trim()), () => quote(text)),
    );
  }
}

function topicOf(owner: Owner): string {
  return `settings/${owner ?? 'global'}`;
}
