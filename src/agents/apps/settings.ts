import { create, fromJson, isFieldSet, type JsonObject } from '@bufbuild/protobuf';
import {
  type ModeConfig,
  ModeConfigSchema,
  type NodeConfig,
  NodeConfigSchema,
} from '../../../gen/mandate/agents/v1/mode_config_pb.js';
import type { ModelChoice } from '../../models/index.js';
import { invalidField } from '../../platform/errors.js';
import type { AppRow } from './queries.js';

export type ModeName = 'supervisor' | 'coordinator' | 'handoff' | 'grounded';

const nodeFields = {
  router: 'routerNode',
  planner: 'plannerNode',
  synthesizer: 'synthesizerNode',
  validator: 'validationNode',
  clarifier: 'clarifierNode',
  responder: 'responderNode',
  compactor: 'autocompact',
  suggester: 'suggestionNode',
  error_handler: 'errorHandlerNode',
} as const;

export type NodeName = keyof typeof nodeFields;

export interface NodeSettings {
  readonly model: ModelChoice;
  readonly prompt: string;
  readonly timeoutMs: number;
}

export type Settings = ReturnType<typeof settingsOf>;

const defaultHops: Record<ModeName, number> = { supervisor: 25, grounded: 25, coordinator: 15, handoff: 10 };
const leastContextTokens = 500;

/** The settings that only some modes have a use for. */
const modesByField: Record<string, readonly ModeName[]> = {
  enabled_llm_validation: ['supervisor', 'coordinator', 'handoff'],
  enabled_validator: ['grounded'],
  scope_rules: ['grounded'],
  entry_pid: ['handoff'],
  router_node: ['supervisor', 'grounded', 'coordinator'],
  enabled_clarification_intent: ['supervisor'],
  clarifier_node: ['supervisor'],
  responder_node: ['supervisor'],
};

export function modeConfigOf({ mode_config }: AppRow): ModeConfig {
  return fromJson(ModeConfigSchema, mode_config as JsonObject, { ignoreUnknownFields: true });
}

/** An app's `mode_config`, with the defaults. */
export function settingsOf(app: AppRow) {
  const [config, mode] = [modeConfigOf(app), app.mode as ModeName];
  const timeoutSeconds = config.nodeExecutionTimeoutSeconds || 60;
  const toNode = (
    { modelConfigId, modelName, temperature, maxTokens, ...own }: NodeConfig = create(NodeConfigSchema),
  ): NodeSettings => ({
    model: {
      appId: app.id,
      modelConfigId: modelConfigId || (app.model_config_id ?? ''),
      modelName,
      temperature,
      maxTokens,
    },
    prompt: own.prompt,
    timeoutMs: 1000 * (own.timeoutSeconds || timeoutSeconds),
  });
  const nodes = Object.entries(nodeFields).map(([name, field]) => [name, toNode(config[field])]);
  return {
    mode,
    whoami: app.whoami,
    nodes: Object.fromEntries(nodes) as Record<NodeName, NodeSettings>,
    toolTimeoutMs: 1000 * timeoutSeconds,
    maxContextTokens: config.maxContextTokens || 16_000,
    messageWindow: config.messageContextWindow ?? (mode === 'supervisor' ? 5 : 10),
    compacts: config.enabledAutoCompact,
    suggests: config.enabledSuggestion,
    maxHops: config.maxAgentHops || defaultHops[mode],
    maxToolRounds: config.maxToolRounds || 3,
    isParallel: config.enabledParallelToolCalls ?? true,
    validates: mode === 'grounded' ? (config.enabledValidator ?? true) : config.enabledLlmValidation,
    clarifies: config.enabledClarificationIntent ?? true,
    scopeRules: config.scopeRules,
    entryPid: config.entryPid || String(app.plugin_pids[0]),
  };
}

export function checkModeConfig(app: AppRow): void {
  const config = modeConfigOf(app);
  for (const field of ModeConfigSchema.fields) {
    const modes = modesByField[field.name];
    if (modes && isFieldSet(config, field) && !modes.includes(app.mode as ModeName))
      throw invalidField(
        `mode_config.${field.name}`,
        `has no effect in ${app.mode} mode; it is for ${modes.join(', ')}.`,
      );
  }
  if (config.entryPid && !app.plugin_pids.includes(config.entryPid))
    throw invalidField('mode_config.entry_pid', 'is none of plugin_pids.');
  if (config.maxContextTokens && config.maxContextTokens < leastContextTokens)
    throw invalidField('mode_config.max_context_tokens', `must be at least ${leastContextTokens}.`);
}
