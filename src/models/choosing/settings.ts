import type { Selectable } from 'kysely';
import type { ModelSettings as SettingsTable } from '../../../gen/database.js';
import { type ModelSettings, SettingLevel } from '../../../gen/mandate/models/v1/model_settings_pb.js';
import type { Setup } from '../setup.js';

export type Settings = Pick<
  ModelSettings,
  'model' | 'fallbackModel' | 'temperature' | 'maxOutputTokens' | 'credentialName'
>;

/** What an app adds to a call that it makes. */
export interface AppScope {
  readonly id?: string | undefined;
  readonly settings?: Settings | undefined;
  readonly nodeSettings?: Settings | undefined;
  readonly credentialId?: string;
}

/** Merges a purpose's settings: global, then the organization's, the app's and the node's. */
export function cascade(
  setup: Setup,
  purpose: string,
  app: AppScope,
): Settings & { modelLevel: SettingLevel } {
  const stored = (owner: string | null) => {
    const row = setup.purposes.find((each) => each.purpose === purpose && each.organization_id === owner);
    return row && toSettings(setup, row);
  };
  const levels = [
    [SettingLevel.GLOBAL, stored(null)],
    [SettingLevel.ORGANIZATION, stored(setup.organizationId)],
    [SettingLevel.APP, app.settings],
    [SettingLevel.NODE, app.nodeSettings],
  ] as const;
  const merged: ReturnType<typeof cascade> = {
    model: '',
    fallbackModel: '',
    maxOutputTokens: 0,
    credentialName: '',
    modelLevel: SettingLevel.DEFAULT,
  };
  for (const [modelLevel, settings] of levels) {
    if (!settings) continue;
    if (settings.model) Object.assign(merged, { model: settings.model, fallbackModel: '', modelLevel });
    merged.fallbackModel = settings.fallbackModel || merged.fallbackModel;
    merged.temperature = settings.temperature ?? merged.temperature;
    merged.maxOutputTokens = settings.maxOutputTokens || merged.maxOutputTokens;
    merged.credentialName = settings.credentialName || merged.credentialName;
  }
  return merged;
}

/** A config is stored by its id, so that the settings follow it when it is renamed. */
export function toSettings({ configs }: Setup, row: Selectable<SettingsTable>): Settings {
  const config = configs.find(({ id }) => id === row.model_config_id);
  return {
    model: [config?.name, row.model].filter(Boolean).join('/'),
    fallbackModel: row.fallback_model,
    temperature: row.temperature ?? undefined,
    maxOutputTokens: row.max_output_tokens,
    credentialName: row.credential_name,
  };
}
