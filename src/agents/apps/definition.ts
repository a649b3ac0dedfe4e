import { hash } from 'node:crypto';
import { invalidField, quote } from '../../platform/errors.js';
import type { Plugin } from '../../plugins/index.js';
import type { Neighbours } from '../agents.js';
import type { AppRow } from './queries.js';
import { type Settings, settingsOf } from './settings.js';

/** All that an app works with at one moment. */
export interface Definition {
  readonly app: AppRow;
  readonly settings: Settings;
  readonly plugins: readonly Plugin[];
  readonly models: readonly string[];
  readonly hash: string;
}

/** With warm caches it takes no query, so every chat can ask. It throws an `ApiError` for what is missing. */
export async function define({ toolbox, gateway }: Neighbours, app: AppRow): Promise<Definition> {
  const settings = settingsOf(app);
  const plugins: Plugin[] = [];
  for (const pid of app.plugin_pids) {
    const plugin = await toolbox.find(app.organization_id, pid);
    if (!plugin)
      throw invalidField(
        'plugin_pids',
        `has ${quote(pid)}, of which the catalogue has no enabled version.`,
        'NOT_FOUND',
      );
    plugins.push(plugin);
  }
  const choices = new Map(
    Object.values(settings.nodes).map(({ model }) => [`${model.modelConfigId}/${model.modelName}`, model]),
  );
  const models: string[] = [];
  for (const choice of choices.values()) models.push(await gateway.resolve(app.organization_id, choice));
  return withApp({ settings, plugins, models }, app);
}

/** For an app as it has been stored, with the same plugins and models. */
export function withApp(
  { settings, plugins, models }: Omit<Definition, 'app' | 'hash'>,
  app: AppRow,
): Definition {
  const { framework, mode, whoami, mode_config, plugin_settings } = app;
  const parts = [
    framework,
    mode,
    whoami,
    mode_config,
    plugin_settings,
    plugins.map(({ id, digest }) => [id, digest]),
    models,
  ];
  return { app, settings, plugins, models, hash: hash('sha256', JSON.stringify(parts)) };
}

export function asksApproval({ plugins }: Definition): boolean {
  return plugins.some(({ tools }) => tools.some(({ needsApproval }) => needsApproval));
}
