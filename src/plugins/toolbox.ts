import type { JsonObject, JsonValue } from '@bufbuild/protobuf';
import type { Writing } from '../vault/index.js';
import type { Plugin, StoredSettings, ToolContext, ToolResult } from './plugin.js';

/** What later features do with plugins. */
export interface Toolbox {
  /** The newest enabled version: built in, or the organization's own, or else the system's. With a warm cache, with no query. */
  find(organizationId: string, pid: string): Promise<Plugin | undefined>;
  /** Fetches what its first call would have to wait for. It throws an `ApiError` if that cannot be had. */
  prepare(plugin: Plugin): Promise<void>;
  /** What is wrong with a call's arguments, for the model to read. Nothing runs. */
  findProblem(
    organizationId: string,
    plugin: Plugin,
    tool: string,
    args: JsonValue,
  ): Promise<string | undefined>;
  /**
   * Checks the arguments and runs a tool, whether or not it needs approval. It throws only what ends the whole chat:
   * the origin's abort, or the end of its credential.
   */
  call(plugin: Plugin, tool: string, args: JsonValue, context: ToolContext): Promise<ToolResult>;
  /**
   * Applies changes to an app's settings, where null removes one, and checks the result against the plugin's schema. Secrets
   * go to the vault. It does nothing slow. `field` is the request's, for errors.
   */
  storeSettings(
    writing: Writing,
    plugin: Plugin,
    changes: JsonObject,
    before: StoredSettings | undefined,
    field: string,
  ): Promise<StoredSettings>;
  /** Deletes their secrets. */
  dropSettings(writing: Writing, settings: StoredSettings): Promise<void>;
}
