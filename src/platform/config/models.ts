import type { Environment } from './environment.js';
import * as parse from './parsers.js';

/** For each provider, the variable of each field of its credential. These are the providers' own names. */
const variables = {
  openai: { api_key: 'OPENAI_API_KEY', base_url: 'OPENAI_BASE_URL' },
  anthropic: { api_key: 'ANTHROPIC_API_KEY' },
  google: { api_key: 'GOOGLE_API_KEY' },
  azure: { api_key: 'AZURE_OPENAI_API_KEY', base_url: 'AZURE_OPENAI_ENDPOINT' },
  xai: { api_key: 'XAI_API_KEY' },
  openrouter: { api_key: 'OPENROUTER_API_KEY' },
  groq: { api_key: 'GROQ_API_KEY' },
  bedrock: {
    api_key: 'AWS_BEARER_TOKEN_BEDROCK',
    aws_access_key_id: 'AWS_ACCESS_KEY_ID',
    aws_secret_access_key: 'AWS_SECRET_ACCESS_KEY',
    aws_session_token: 'AWS_SESSION_TOKEN',
    aws_region: 'AWS_REGION',
  },
};

export function readModels(env: Environment) {
  const seconds = parse.integer(1, 3600);
  return {
    environment: env.read(
      'MANDATE_ENVIRONMENT',
      parse.matching(/^[a-z0-9_-]{1,50}$/, "small letters, digits, '_' and '-'"),
      'production',
    ),
    usesDevelopmentKeys: env.read('MANDATE_DEVELOPMENT_CREDENTIALS', parse.onOrOff, false),
    defaultModel: env.optional('MANDATE_DEFAULT_MODEL', parse.matching(/^[!-~]{1,256}$/, "a model's name")),
    stallTimeoutMs: 1000 * env.read('MANDATE_MODEL_STALL_SECONDS', seconds, 60),
    answerTimeoutMs: 1000 * env.read('MANDATE_MODEL_ANSWER_SECONDS', seconds, 300),
    maxOrganizationCalls: env.read('MANDATE_ORGANIZATION_MODEL_CALLS', parse.integer(1, 1_000_000), 2000),
    maxStoredResponseBytes:
      2 ** 20 * env.read('MANDATE_ORGANIZATION_RESPONSES_MB', parse.integer(1, 100_000), 1024),
    operatorKeys: readOperatorKeys(env),
  };
}

/** By provider, in the order in which they become the default. */
function readOperatorKeys(env: Environment): ReadonlyMap<string, Record<string, string>> {
  const keys = Object.entries(variables).map(([provider, fields]) => {
    const values = Object.entries(fields).map(([field, name]) => [field, env.optional(name, parse.text)]);
    return [
      provider,
      Object.fromEntries(values.filter(([, value]) => value)) as Record<string, string>,
    ] as const;
  });
  const local = keys[0]?.[1].base_url;
  env.require(
    !local || /^https?:$/.test(URL.parse(local)?.protocol ?? ''),
    'OPENAI_BASE_URL must be an http or https URL.',
  );
  const isWhole = ([provider, { api_key, base_url, aws_secret_access_key }]: (typeof keys)[number]) =>
    provider === 'azure' ? api_key && base_url : api_key || base_url || aws_secret_access_key;
  return new Map(keys.filter(isWhole));
}
