import type { Parser } from '../../platform/config/environment.js';
import * as parse from '../../platform/config/parsers.js';

interface Definition<T> {
  readonly description: string;
  readonly parse: Parser<T>;
  readonly fallback: string;
  readonly isGlobalOnly?: boolean;
}

const consentSeconds = parse.integer(1, 90 * 86_400);

/** Every setting that changes at run time. */
export const catalogue = {
  'audit.all_decisions': {
    description: 'Audit the calls that are allowed, as well as those that are refused.',
    parse: parse.onOrOff,
    fallback: 'false',
  },
  'consents.default_ttl_seconds': {
    description: 'How long a consent lasts that names no time.',
    parse: consentSeconds,
    fallback: '3600',
  },
  'consents.max_ttl_seconds': {
    description: 'The longest that a new consent can last.',
    parse: consentSeconds,
    fallback: '7776000',
  },
  'sign_up.plan': {
    description: 'The plan of an organization that a person gets by signing up. Empty for no limits.',
    parse: parse.text,
    fallback: '',
    isGlobalOnly: true,
  },
} satisfies Record<string, Definition<unknown>>;

export type SettingName = keyof typeof catalogue;

export const settingNames = Object.keys(catalogue) as SettingName[];

export function definitionOf(name: SettingName): Definition<unknown> {
  return catalogue[name];
}
