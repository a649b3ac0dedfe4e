import { AppService } from '../../../gen/mandate/agents/v1/app_pb.js';
import { DocumentService } from '../../../gen/mandate/documents/v1/document_pb.js';
import { ConsumerService } from '../../../gen/mandate/identity/v1/consumer_pb.js';
import { GroupService } from '../../../gen/mandate/identity/v1/group_pb.js';
import { RoleService } from '../../../gen/mandate/identity/v1/role_pb.js';
import { UserService } from '../../../gen/mandate/identity/v1/user_pb.js';
import { CollectionService } from '../../../gen/mandate/knowledge/v1/collection_pb.js';
import { LedgerService } from '../../../gen/mandate/ledger/v1/ledger_pb.js';
import { ModelConfigService } from '../../../gen/mandate/models/v1/model_config_pb.js';
import { PluginService } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { CredentialService } from '../../../gen/mandate/vault/v1/credential_pb.js';
import { RecipeService } from '../../../gen/mandate/workflows/v1/recipe_pb.js';
import { shortenIds } from '../ui/format.js';
import { byName, catalogue } from './catalogue.js';

export const users = catalogue(UserService.method.listUsers, {}, (reply) =>
  reply.users.map(({ id, name, email, username }) => ({
    value: id,
    label: name || email || username,
    detail: name && email,
  })),
);

export const groups = catalogue(GroupService.method.listGroups, {}, (reply) => byName(reply.groups));

export const roles = catalogue(RoleService.method.listRoles, {}, (reply) =>
  [...reply.builtInRoles, ...reply.roles].map(({ name }) => ({ value: name, label: name })),
);

export const permissions = catalogue(RoleService.method.listPermissions, {}, (reply) =>
  reply.permissions.map(({ name, description }) => ({ value: name, label: name, detail: description })),
);

export const consumers = catalogue(ConsumerService.method.listConsumers, {}, (reply) =>
  byName(reply.consumers),
);

/** Without the one of logins, which has no keys and takes no consents. */
export const applications = catalogue(ConsumerService.method.listConsumers, {}, (reply) =>
  byName(reply.consumers.filter(({ builtIn }) => !builtIn)),
);

export const apiKeys = catalogue(ConsumerService.method.listApiKeys, {}, (reply) =>
  reply.apiKeys.map(({ id, name, prefix }) => ({ value: id, label: `${name || 'Unnamed'} (${prefix}…)` })),
);

export const collections = catalogue(CollectionService.method.listCollections, {}, (reply) =>
  byName(reply.collections),
);

export const spaces = catalogue(DocumentService.method.listSpaces, {}, (reply) => byName(reply.spaces));

export const apps = catalogue(AppService.method.listApps, {}, (reply) => byName(reply.apps));

export const plugins = catalogue(PluginService.method.listPlugins, {}, (reply) =>
  reply.plugins.map(({ pid, name }) => ({ value: pid, label: name, detail: pid })),
);

export const recipes = catalogue(RecipeService.method.listRecipes, {}, (reply) => byName(reply.recipes));

export const modelConfigs = catalogue(ModelConfigService.method.listModelConfigs, {}, (reply) =>
  byName(reply.modelConfigs),
);

export const credentials = catalogue(CredentialService.method.listCredentials, {}, (reply) =>
  reply.credentials.map(({ id, name, type }) => ({ value: id, label: shortenIds(name), detail: type })),
);

export const accounts = catalogue(LedgerService.method.listAccounts, {}, (reply) =>
  reply.accounts
    .filter(({ outside }) => !outside)
    .map(({ id, name, currency }) => ({ value: id, label: `${name} (${currency})` })),
);
