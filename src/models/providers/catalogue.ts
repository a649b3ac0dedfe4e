import { invalidField, quote } from '../../platform/errors.js';
import { builtInTypes } from '../../vault/index.js';

export interface Provider {
  readonly name: string;
  readonly credentialType: string;
  /** Which of the AI SDK's packages speaks to it. */
  readonly protocol: 'openai' | 'azure' | 'anthropic' | 'google' | 'bedrock' | 'compatible';
  /** Its id in the list of prices. Without one, a model's name says whose it is. */
  readonly pricedAs?: string;
  /** Small and cheap: its default fallback, and the default model of a key in the environment. */
  readonly smallModel?: string;
  readonly embeddingModel?: string;
  /** What else it may be called in a credential's name. */
  readonly aliases?: readonly string[];
}

const all: readonly Provider[] = [
  {
    name: 'openai',
    credentialType: 'openai_api',
    protocol: 'openai',
    pricedAs: 'openai',
    smallModel: 'gpt-6-luna',
    embeddingModel: 'text-embedding-3-small',
  },
  {
    name: 'anthropic',
    credentialType: 'anthropic_api',
    protocol: 'anthropic',
    pricedAs: 'anthropic',
    smallModel: 'claude-haiku-4-5',
  },
  {
    name: 'google',
    credentialType: 'google_api',
    protocol: 'google',
    pricedAs: 'google',
    smallModel: 'gemini-3.5-flash-lite',
    embeddingModel: 'gemini-embedding-001',
  },
  {
    name: 'azure',
    credentialType: 'azure_openai_api',
    protocol: 'azure',
    pricedAs: 'azure',
    smallModel: 'gpt-6-luna',
    embeddingModel: 'text-embedding-3-small',
    aliases: ['azure_openai'],
  },
  {
    name: 'bedrock',
    credentialType: 'aws_bedrock_api',
    protocol: 'bedrock',
    pricedAs: 'aws',
    embeddingModel: 'amazon.titan-embed-text-v2:0',
    aliases: ['aws_bedrock', 'aws'],
  },
  {
    name: 'huggingface',
    credentialType: 'huggingface_api',
    protocol: 'compatible',
    pricedAs: 'huggingface',
    smallModel: 'openai/gpt-oss-20b:together',
  },
  {
    name: 'xai',
    credentialType: 'xai_api',
    protocol: 'compatible',
    pricedAs: 'x-ai',
    smallModel: 'grok-4.3',
    aliases: ['grok'],
  },
  {
    name: 'openrouter',
    credentialType: 'openrouter_api',
    protocol: 'compatible',
    pricedAs: 'openrouter',
    smallModel: 'meta-llama/llama-3.1-70b-instruct',
    embeddingModel: 'openai/text-embedding-3-small',
  },
  {
    name: 'groq',
    credentialType: 'groq_api',
    protocol: 'compatible',
    pricedAs: 'groq',
    smallModel: 'openai/gpt-oss-20b',
  },
  { name: 'openai_compatible', credentialType: 'openai_compatible_api', protocol: 'compatible' },
];

export const providerNames = all.map(({ name }) => name);

export function getProvider(name: string): Provider {
  const provider = all.find((candidate) => candidate.name === name || candidate.aliases?.includes(name));
  if (provider) return provider;
  throw invalidField('provider', `is ${quote(name)}; it must be one of ${providerNames.join(', ')}.`);
}

export function isModelCredential(type: string): boolean {
  return all.some(({ credentialType }) => credentialType === type);
}

/** Empty for one that has no single address. */
export function ownAddressOf({ credentialType }: Provider): string {
  return builtInTypes.get(credentialType)?.fields.find(({ name }) => name === 'base_url')?.defaultValue ?? '';
}
