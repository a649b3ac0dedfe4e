import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import { invalidField, quote } from '../../platform/errors.js';
import type { StoredSettings, Toolbox } from '../../plugins/index.js';
import type { Writing } from '../../vault/index.js';
import type { Definition } from './definition.js';
import type { AppRow } from './queries.js';

export function pluginSettingsOf({ plugin_settings }: AppRow): Map<string, StoredSettings> {
  return new Map(Object.entries(plugin_settings as object));
}

/** Gives the column's new value. The secrets of a plugin that the app no longer has are deleted. */
export async function storePluginSettings(
  toolbox: Toolbox,
  writing: Writing,
  { app, plugins }: Definition,
  changes: JsonObject,
) {
  const [before, given] = [pluginSettingsOf(app), new Map(Object.entries(changes))];
  const stray = [...given.keys()].find((pid) => !app.plugin_pids.includes(pid));
  if (stray !== undefined)
    throw invalidField('plugin_settings', `has ${quote(stray)}, which is none of plugin_pids.`);
  for (const [pid, settings] of before)
    if (!app.plugin_pids.includes(pid)) await toolbox.dropSettings(writing, settings);
  const stored: [string, StoredSettings][] = [];
  for (const plugin of plugins) {
    const [own = {}, field] = [given.get(plugin.pid), `plugin_settings.${plugin.pid}`];
    if (!isObject(own)) throw invalidField(field, 'must be an object.');
    stored.push([
      plugin.pid,
      await toolbox.storeSettings(writing, plugin, own, before.get(plugin.pid), field),
    ]);
  }
  return Object.fromEntries(stored);
}

export function showPluginSettings(app: AppRow): JsonObject {
  const show = ({ values, secretIds }: StoredSettings) => ({
    ...values,
    ...Object.fromEntries(Object.keys(secretIds).map((name) => [name, true])),
  });
  return Object.fromEntries([...pluginSettingsOf(app)].map(([pid, settings]) => [pid, show(settings)]));
}

function isObject(value: JsonValue): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
