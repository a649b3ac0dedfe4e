import { invalidField, quote } from '../../platform/errors.js';
import { isForChannels } from '../../rpc/authorization/rights.js';

export const builtInRoleNames = ['admin', 'editor', 'reviewer', 'member'] as const;

type BuiltInRole = (typeof builtInRoleNames)[number];

/** Every permission of an organization, with the least built-in role that has it. */
const catalogue: Record<string, readonly [BuiltInRole, description: string]> = {
  'apps:chat': ['member', 'Ask apps, and see your conversations'],
  'apps:lifecycle': ['admin', 'Load and unload apps, and see the pool'],
  'apps:read': ['member', 'See apps and central points'],
  'apps:write': ['admin', 'Add, change, suspend and delete apps and central points'],
  'attributes:read': ['admin', 'See the attributes that policies read'],
  'attributes:write': ['admin', 'Set the attributes that policies read'],
  'audit:read': ['admin', 'Read the audit log'],
  'budgets:read': ['admin', 'See all budgets, and prices'],
  'budgets:write': ['admin', 'Set budgets and prices'],
  'caller_tokens:create': ['admin', 'Get tokens that tell other services who is calling'],
  'consents:manage': ['admin', "See and revoke everyone's consents, and delegate"],
  'consents:own': ['member', 'Let applications act for you'],
  'consents:request': ['member', 'Ask for consents, as an application'],
  'consumers:read': ['member', 'See applications'],
  'consumers:write': ['admin', 'Add, change and delete applications'],
  'credentials:read': ['admin', "See the vault's credentials, without their secrets"],
  'credentials:reveal': ['admin', "Read the vault's secrets"],
  'credentials:write': ['admin', 'Add, change, test and delete credentials and their types'],
  'documents:approve': ['reviewer', 'Approve, or send back, the documents that you are a reviewer of'],
  'documents:delete': ['admin', 'Delete documents, and bring them back'],
  'documents:manage': [
    'admin',
    "See everyone's drafts, use your other rights on them, and set a document's reviewers",
  ],
  'documents:read': [
    'member',
    'Read and search published documents, and see spaces, templates and your notifications',
  ],
  'documents:submit': ['editor', 'Submit your documents for review, and withdraw them'],
  'documents:write': ['editor', 'Write documents'],
  'entities:read': ['member', 'See the types of record'],
  'entities:write': ['admin', 'Define, change and delete types of record'],
  'files:manage': ['admin', 'List, change and delete files and collections that you may not read'],
  'files:read': ['member', 'Search and read files'],
  'files:write': ['editor', 'Upload, change and delete files, and manage collections and rules'],
  'groups:read': ['admin', 'See groups'],
  'groups:write': ['admin', 'Manage groups and their members'],
  'keys:manage': ['admin', "See and revoke everyone's API keys, and make those of service accounts"],
  'keys:own': ['member', 'Manage your own API keys'],
  'ledger:any_account': ['admin', "Use your other rights in the ledger on everyone's accounts"],
  'ledger:capture': ['member', 'Pay out money that is held'],
  'ledger:hold': ['member', 'Reserve money'],
  'ledger:manage': ['admin', 'Deposit and withdraw money, define assets, and verify the ledger'],
  'ledger:open': ['member', 'Open accounts'],
  'ledger:read': ['member', 'See accounts, their holds and their statements'],
  'ledger:release': ['member', 'Return money that is held'],
  'ledger:transfer': ['member', 'Transfer money'],
  'limits:read': ['admin', 'See rate limits and their counters'],
  'limits:write': ['admin', 'Set rate limits'],
  'memories:read': ['member', 'See your memories, and have runs recall them'],
  'memories:write': ['member', 'Have runs keep memories for you, and delete them'],
  'models:call': ['member', 'Call models, and see what your calls have cost'],
  'models:manage': ['admin', 'Set up model configs, their keys and their settings'],
  'organizations:read': ['member', 'See the organization and its plan'],
  'organizations:write': ['admin', 'Rename the organization'],
  'plugins:read': ['editor', 'See the catalogue of plugins'],
  'plugins:write': ['admin', 'Add, disable and remove plugins, and try their tools'],
  'policies:read': ['admin', "See policies, and check anyone's access"],
  'policies:write': ['admin', 'Write policies'],
  'providers:read': ['admin', 'See sign-in providers'],
  'providers:write': ['admin', 'Manage sign-in providers'],
  'recipes:read': ['member', 'See recipes, and what has been learned of them'],
  'recipes:write': ['editor', 'Add, change, schedule and delete recipes'],
  'records:read': ['member', 'Read your personal records'],
  'records:write': ['member', 'Add, change and delete your personal records'],
  'roles:read': ['admin', 'See roles'],
  'roles:write': ['admin', 'Define, change and delete roles'],
  'runs:approve': ['member', 'Decide on the steps that wait for you'],
  'runs:manage': ['admin', "Use your other rights on everyone's runs, without seeing their texts"],
  'runs:read': ['member', 'See and watch your runs'],
  'runs:start': ['member', 'Run recipes and goals, and cancel, resume and delete your runs'],
  'settings:read': ['admin', 'See settings'],
  'settings:write': ['admin', "Change settings and the web UI's properties"],
  'shared_records:read': ['member', 'Read shared records'],
  'shared_records:write': ['editor', 'Add, change and delete shared records'],
  'signals:manage': ['admin', 'Delete channels, and see how much they hold'],
  'signals:publish': ['member', 'Publish signals'],
  'signals:read': ['member', 'Read signals, your private ones too'],
  'sources:read': ['editor', 'See the sources whose files you may read, and their syncs'],
  'sources:sync': ['editor', 'Start and cancel syncs'],
  'sources:write': ['admin', 'Add, change and delete sources'],
  'spaces:admin': ['admin', 'Add, change and delete spaces, and set their reviewers'],
  'statistics:read': ['admin', 'See call statistics'],
  'templates:manage': ['admin', 'Add, change and delete templates of documents'],
  'usage:read': ['admin', "See what everyone's model calls have cost"],
  'users:read': ['admin', 'See members'],
  'users:write': ['admin', 'Add, invite, change and remove members'],
};

/** Sorted. */
export const organizationPermissions: readonly string[] = Object.keys(catalogue);

/** What a system admin has, in every organization. Nothing else can give `system:manage`. */
export const allPermissions: ReadonlySet<string> = new Set([...organizationPermissions, 'system:manage']);

/** On the holder's own accounts, unless they also have `ledger:any_account`. */
export const movingMoney: readonly string[] = [
  'ledger:capture',
  'ledger:hold',
  'ledger:release',
  'ledger:transfer',
];

export function describePermissions(): { name: string; description: string }[] {
  return Object.entries(catalogue).map(([name, [, description]]) => ({ name, description }));
}

export function permissionsOfBuiltIn(role: BuiltInRole): string[] {
  return Object.entries(catalogue)
    .filter(([, [least]]) => role === 'admin' || least === role || least === 'member')
    .map(([name]) => name);
}

/** Refuses a permission that does not exist. Gives them sorted, and each once. */
export function checkPermissions(permissions: readonly string[], field = 'permissions'): string[] {
  for (const [index, name] of permissions.entries()) checkPermission(name, `${field}[${index}]`);
  return [...new Set(permissions)].sort();
}

export function checkPermission(name: string, field: string): void {
  if (Object.hasOwn(catalogue, name)) return;
  if (allPermissions.has(name)) throw invalidField(field, `is ${name}, which cannot be passed on.`);
  const kin = organizationPermissions.filter((known) => known.split(':')[0] === name.split(':')[0]);
  const hint = kin.length > 0 ? ` Of its kind there are ${kin.join(', ')}.` : '';
  throw invalidField(field, `is ${quote(name)}, which ListPermissions does not have.${hint}`);
}

/** Refuses prefixes that would limit nothing. Gives them sorted, and each once. */
export function checkPrefixes(prefixes: readonly string[], permissions: readonly string[]): string[] {
  if (prefixes.length > 0 && !permissions.some(isForChannels))
    throw invalidField('channel_prefixes', 'limit signals, and none of the permissions is for those.');
  return [...new Set(prefixes)].sort();
}
