import type { Environment } from './environment.js';
import * as parse from './parsers.js';

const daySeconds = 86_400;
const attempts = parse.integer(1, 1e9);
const providerPrefix = 'MANDATE_PROVIDER_';

/** A provider as the environment has it. The identity feature knows its fields, and checks them. */
export interface ProviderVariables {
  readonly name: string;
  /** Begins the name of each of its variables. */
  readonly prefix: string;
  /** By the rest of the variable's name, in lower case. */
  readonly values: ReadonlyMap<string, string>;
}

export function readSignIn(env: Environment) {
  const lifetime = parse.integer(1, 366 * daySeconds);
  return {
    accessTokenMs: 1000 * env.read('MANDATE_ACCESS_TOKEN_SECONDS', lifetime, daySeconds),
    refreshTokenMs: 1000 * env.read('MANDATE_REFRESH_TOKEN_SECONDS', lifetime, 7 * daySeconds),
    lockMs: 1000 * env.read('MANDATE_LOCK_SECONDS', parse.integer(1, daySeconds), 1800),
    isSignUpOpen: env.read('MANDATE_SIGN_UP', parse.oneOf('invitation', 'open'), 'invitation') === 'open',
    returnUrls: env.read('MANDATE_RETURN_URLS', parse.listOf(parse.returnUrl), []),
    methods: {
      password: env.read('MANDATE_PASSWORD_LOGIN', parse.onOrOff, true),
      single_sign_on: env.read('MANDATE_SINGLE_SIGN_ON', parse.onOrOff, true),
      direct_login: env.read('MANDATE_DIRECT_LOGIN', parse.onOrOff, true),
      outside_jwt: env.read('MANDATE_OUTSIDE_JWT', parse.onOrOff, false),
      gateway_login: env.read('MANDATE_GATEWAY_LOGIN', parse.onOrOff, false),
      dauth: env.read('MANDATE_DAUTH', parse.onOrOff, false),
    },
    limiter: {
      mode: env.read('MANDATE_SIGN_IN_LIMITER', parse.oneOf('off', 'shadow', 'enforce'), 'enforce'),
      addressPerMinute: env.read('MANDATE_SIGN_IN_ADDRESS_PER_MINUTE', attempts, 10),
      addressPerHour: env.read('MANDATE_SIGN_IN_ADDRESS_PER_HOUR', attempts, 100),
      accountPerMinute: env.read('MANDATE_SIGN_IN_ACCOUNT_PER_MINUTE', attempts, 6),
    },
    providers: readProviders(env),
  };
}

export function readMail(env: Environment) {
  const url = env.secret('MANDATE_SMTP_URL', parse.storeUrl('smtp', 'smtps'));
  const from = env.optional(
    'MANDATE_MAIL_FROM',
    parse.matching(/^([^\s<>@]+@[^\s<>@]+|[^<>\n]*<[^\s<>@]+@[^\s<>@]+>)$/, 'an address, or Name <address>'),
  );
  env.require(
    !url || env.isSet('MANDATE_MAIL_FROM'),
    'MANDATE_SMTP_URL needs MANDATE_MAIL_FROM, the sender.',
  );
  return url && from ? { url, from } : undefined;
}

function readProviders(env: Environment): ProviderVariables[] {
  const name = parse.matching(/^[a-z][a-z0-9-]{0,31}$/, "names of up to 32 small letters, digits and '-'");
  const providers = [...new Set(env.read('MANDATE_PROVIDERS', parse.listOf(name), []))].map((name) => ({
    name,
    prefix: `${providerPrefix}${name.toUpperCase().replaceAll('-', '_')}_`,
    values: new Map<string, string>(),
  }));
  const longestFirst = providers.toSorted((a, b) => b.prefix.length - a.prefix.length);
  for (const variable of new Set(env.present(providerPrefix).map((name) => name.replace(/_FILE$/, '')))) {
    const provider = longestFirst.find(({ prefix }) => variable.startsWith(prefix));
    const value = provider && env.secret(variable, parse.text);
    if (value) provider.values.set(variable.slice(provider.prefix.length).toLowerCase(), value);
  }
  return providers;
}
