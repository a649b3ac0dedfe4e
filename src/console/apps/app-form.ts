import { type JsonObject, toJson } from '@bufbuild/protobuf';
import { ValueSchema } from '@bufbuild/protobuf/wkt';
import { Mode } from '../../../gen/mandate/agents/v1/app_pb.js';
import type { ModeConfig } from '../../../gen/mandate/agents/v1/mode_config_pb.js';
import { type Plugin, PluginService } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { modelConfigs, plugins } from '../api/catalogues.js';
import { useAll } from '../api/paging.js';
import { useSession } from '../api/session.js';
import type { Field, Kind, Part } from '../forms/fields.js';
import { changesBetween } from '../forms/places.js';

type Name =
  'name' | 'whoami' | 'pluginPids' | 'modelConfigId' | 'tier' | 'pluginSettings' | `modeConfig.${string}`;

export const modes: Readonly<Record<number, string>> = {
  [Mode.SUPERVISOR]: 'A router, then a planner with all tools, then a writer.',
  [Mode.COORDINATOR]: 'One agent gives tasks to a specialist for each plugin, and answers.',
  [Mode.HANDOFF]: 'A peer for each plugin, which answers or passes control on.',
  [Mode.GROUNDED]: 'Answers from one file, collection or other resource, and reaches nothing else.',
};

export function usePlugins(): readonly Plugin[] {
  const { listPlugins } = PluginService.method;
  return (
    useAll(listPlugins, {}, (reply) => reply.plugins, { enabled: useSession().may(listPlugins) }).data ?? []
  );
}

/** The fields that a plugin declares for its settings, as keys of a `Struct`. */
export function settingFields<Struct extends string>(
  { settings }: Plugin,
  name: Struct,
  ...keys: string[]
): Field<Struct>[] {
  return settings.map(({ name: key, type, description, required, defaultValue, options }) => {
    const fallback = defaultValue && toJson(ValueSchema, defaultValue);
    return {
      name,
      inside: [...keys, key],
      as: type === 'string' ? 'text' : (type as Kind),
      hint: description,
      required: required && fallback === undefined,
      placeholder: fallback === undefined ? undefined : String(fallback),
      isOnByDefault: fallback === true,
      choices: options.length > 0 ? options.map((value) => ({ value, label: value })) : undefined,
      half: true,
    };
  });
}

/** Only what has changed is sent: a secret that is stored comes back as `true`, which is no value for it. */
export function changedSettings(
  before: JsonObject = {},
  after: JsonObject = {},
  pids: readonly string[],
): JsonObject {
  return Object.fromEntries(
    pids.map((pid) => [pid, changesBetween(before[pid] as JsonObject, after[pid] as JsonObject)]),
  );
}

export function appFields(mode: Mode, pids: readonly string[], known: readonly Plugin[]): Part<Name>[] {
  const chosen = known.filter(({ pid, settings }) => pids.includes(pid) && settings.length > 0);
  return [
    { name: 'whoami', label: 'Who it is', placeholder: 'You are the assistant of the people team.' },
    { name: 'pluginPids', label: 'Plugins', from: plugins, required: true },
    {
      name: 'modelConfigId',
      label: 'Model',
      from: modelConfigs,
      placeholder: "The organization's",
      half: true,
    },
    {
      name: 'tier',
      label: 'Loading',
      choices: [
        { value: 'TIER_DEMAND', label: 'On demand' },
        { value: 'TIER_HOT', label: 'Always loaded' },
      ],
      half: true,
    },
    ...chosen.map((plugin) => ({
      heading: `Settings of ${plugin.name}`,
      parts: settingFields(plugin, 'pluginSettings', plugin.pid),
    })),
    { heading: 'How it works', folded: true, parts: behaviour(mode, pids) },
    { heading: 'Single steps', folded: true, parts: steps(mode) },
  ];
}

function behaviour(mode: Mode, pids: readonly string[]): Part<Name>[] {
  const of = (key: keyof ModeConfig, label: string, more?: Partial<Field>) => ({
    label,
    half: true,
    ...more,
    name: `modeConfig.${key}` as const,
  });
  const on = { isOnByDefault: true };
  return [
    mode === Mode.GROUNDED
      ? of('enabledValidator', 'A model checks each answer', on)
      : of('enabledLlmValidation', 'A model checks each answer'),
    of('enabledSuggestion', 'Suggest questions that could follow'),
    of('enabledAutoCompact', 'Sum up messages that no longer fit'),
    of('enabledParallelToolCalls', 'Call tools side by side', on),
    mode === Mode.SUPERVISOR &&
      of('enabledClarificationIntent', 'It may ask what is meant', { ...on, half: false }),
    mode === Mode.GROUNDED && of('scopeRules', 'What every model is told besides', { half: false }),
    mode === Mode.HANDOFF &&
      of('entryPid', 'The plugin whose agent begins', {
        choices: pids.map((value) => ({ value, label: value })),
        placeholder: 'The first',
      }),
    of('messageContextWindow', 'Earlier messages that a model gets', {
      placeholder: mode === Mode.SUPERVISOR ? '5' : '10',
    }),
    of('maxContextTokens', 'Most tokens of context', { placeholder: '16000' }),
    of('maxAgentHops', 'Most hops', { placeholder: "The mode's default" }),
    of('maxToolRounds', 'Most rounds of tools in a row', { placeholder: '3' }),
    of('nodeExecutionTimeoutSeconds', 'Timeout of each call, in seconds', { placeholder: '60' }),
  ];
}

function steps(mode: Mode): Part<Name>[] {
  const step = (key: keyof ModeConfig, heading: string): Part<Name> => ({
    heading,
    folded: true,
    parts: [
      { name: `modeConfig.${key}.prompt`, label: 'Instructions, in place of its own' },
      { name: `modeConfig.${key}.modelConfigId`, label: 'Model config', from: modelConfigs, half: true },
      ...['modelName', 'temperature', 'maxTokens', 'timeoutSeconds'].map((name) => ({
        name: `modeConfig.${key}.${name}` as const,
        half: true,
      })),
    ],
  });
  return [
    mode !== Mode.HANDOFF && step('routerNode', mode === Mode.COORDINATOR ? 'Coordinator' : 'Router'),
    step(
      'plannerNode',
      { [Mode.COORDINATOR]: 'Specialists', [Mode.HANDOFF]: 'Peers' }[Number(mode)] ?? 'Planner',
    ),
    step('synthesizerNode', 'Synthesizer'),
    step('validationNode', 'Validator'),
    mode === Mode.SUPERVISOR && step('clarifierNode', 'Clarifier'),
    mode === Mode.SUPERVISOR && step('responderNode', 'Responder'),
    step('autocompact', 'Compactor'),
    step('suggestionNode', 'Suggester'),
    step('errorHandlerNode', 'Error handler'),
  ];
}
