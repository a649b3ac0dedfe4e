import { Lanes } from '../platform/lanes.js';
import type { Platform } from '../platform/platform.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { Archives } from './archives/archives.js';
import { createToolbox } from './calling/toolbox.js';
import { Catalogue } from './catalogue/catalogue.js';
import { pluginEndpoints } from './handlers.js';
import type { Neighbours, Plugins } from './plugins.js';
import { Sandbox } from './sandbox/sandbox.js';
import type { Toolbox } from './toolbox.js';

export type { Passage, Plugin, StoredSettings, Tool, ToolResult } from './plugin.js';
export type { Toolbox };

const maxWaitingUploads = 20;

export function openPlugins(
  platform: Platform,
  neighbours: Neighbours,
): { endpoints: Endpoint[]; toolbox: Toolbox; close(): Promise<void> } {
  const plugins: Plugins = {
    ...platform,
    ...neighbours,
    catalogue: new Catalogue(platform),
    archives: new Archives(platform.blobs),
    sandbox: new Sandbox(platform.config.plugins),
    uploads: new Lanes(1, maxWaitingUploads, 'uploads of plugins'),
  };
  return {
    endpoints: pluginEndpoints(plugins),
    toolbox: createToolbox(plugins),
    close: () => plugins.sandbox.close(),
  };
}
