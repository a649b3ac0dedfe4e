import { type ModelConfig, ModelConfigService } from '../../../gen/mandate/models/v1/model_config_pb.js';
import { credentials } from '../api/catalogues.js';
import { ask } from '../forms/actions.js';

const { method } = ModelConfigService;

export const providers: Readonly<Record<string, string>> = {
  openai: 'OpenAI',
  anthropic: 'Anthropic',
  google: 'Google Gemini',
  azure: 'Azure OpenAI',
  bedrock: 'Amazon Bedrock',
  huggingface: 'Hugging Face',
  xai: 'xAI',
  openrouter: 'OpenRouter',
  groq: 'Groq',
  openai_compatible: 'A server that speaks like OpenAI',
};

function fieldsOf({ provider }: { provider: string }, isNew: boolean) {
  const hasOwnAddress = provider === 'openai_compatible' || provider === 'azure';
  const baseUrl = {
    name: 'baseUrl',
    label: 'Base URL',
    required: hasOwnAddress,
    hint: `One on a private network must be listed in MANDATE_OUTBOUND_ALLOW.${isNew ? '' : " With another provider, it becomes that provider's own unless you change it."}`,
  } as const;
  const options = {
    name: 'options',
    hint: 'Further fields of its credential, such as {"aws_region": "eu-west-1"}.',
  } as const;
  return [
    {
      name: 'provider',
      choices: Object.entries(providers).map(([value, label]) => ({ value, label })),
      required: true,
      half: true,
    },
    { name: 'name', required: true, half: true },
    { name: 'defaultModel', label: 'Model', hint: 'As the provider names it.', required: true },
    hasOwnAddress && baseUrl,
    { name: 'apiKey', label: 'API key', placeholder: isNew ? undefined : 'Unchanged' },
    provider === 'bedrock' && options,
    {
      heading: 'More',
      folded: true,
      parts: [
        !hasOwnAddress && baseUrl,
        { name: 'credentialId', label: 'A stored credential, in place of a key', from: credentials },
        { name: 'fallbackModel', placeholder: "The provider's", half: true },
        { name: 'timeoutSeconds', label: 'Timeout in seconds', placeholder: "The server's", half: true },
        provider !== 'bedrock' && options,
        { name: 'isDefault', label: 'Use it for calls that name no model' },
      ],
    },
  ] as const;
}

export const addModel = ask({
  label: 'Add a model',
  method: method.createModelConfig,
  initial: { provider: 'openai', name: 'main' },
  fields: (typed) => fieldsOf(typed, true),
  submit: 'Add',
  done: 'The model is added.',
});

export const changeModel = (config: ModelConfig) =>
  ask({
    label: 'Edit',
    title: `Edit ${config.name}`,
    method: method.updateModelConfig,
    initial: config,
    fields: (typed) => fieldsOf(typed, false),
  });
