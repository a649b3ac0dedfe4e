// Every address of the console. A view's script is loaded when it is first shown.
import {
  Blocks,
  Bot,
  ChartColumn,
  Cpu,
  Database,
  FileText,
  Gauge,
  Handshake,
  House,
  KeyRound,
  Library,
  type LucideIcon,
  MessageSquare,
  Plug,
  Radio,
  ScrollText,
  Search,
  Settings,
  Users,
  Wallet,
  Workflow,
} from 'lucide-react';
import { type ComponentType, lazy } from 'react';

export interface View {
  readonly path: string;
  /** With one, it is offered in the navigation. */
  readonly label?: string;
  /** It is offered to those who have any of these, or with none to all. */
  readonly needs: readonly string[];
  readonly Component: ComponentType;
}

export interface Section {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly views: readonly View[];
}

type Load = () => Promise<{ default: ComponentType }>;

const tab = (path: string, label: string, needs: string, load: Load): View => ({
  path,
  label,
  needs: needs.split(' ').filter(Boolean),
  Component: lazy(load),
});
const detail = (path: string, load: Load): View => ({ path, needs: [], Component: lazy(load) });
const section = (label: string, icon: LucideIcon, ...views: View[]): Section => ({ label, icon, views });

/** By the heading that they stand under. */
export const navigation: Readonly<Record<string, readonly Section[]>> = {
  Work: [
    section(
      'Home',
      House,
      tab('/', 'Home', '', () => import('../home/home.js')),
    ),
    section(
      'Chat',
      MessageSquare,
      tab('/chat/:id?', 'Chat', 'apps:chat', () => import('../chat/chat.js')),
    ),
    section(
      'Search',
      Search,
      tab('/search', 'Search', 'files:read', () => import('../knowledge/search.js')),
    ),
    section(
      'Documents',
      FileText,
      tab('/documents', 'Documents', 'documents:read', () => import('../documents/documents.js')),
      tab('/documents/templates', 'Templates', 'documents:read', () => import('../documents/templates.js')),
      tab('/documents/approvals', 'Approvals', 'documents:approve', () => import('../documents/queue.js')),
      detail('/documents/templates/:id', () => import('../documents/template.js')),
      detail('/documents/:id', () => import('../documents/document.js')),
    ),
    section(
      'Consents',
      Handshake,
      tab('/consents', 'Consents', 'consents:own consents:manage', () => import('../consents/consents.js')),
      tab(
        '/consents/delegations',
        'Delegations',
        'consents:own consents:manage',
        () => import('../consents/delegations.js'),
      ),
      detail('/consents/:id', () => import('../consents/consent.js')),
    ),
  ],
  Build: [
    section(
      'Knowledge',
      Library,
      tab('/files', 'Files', 'files:read', () => import('../knowledge/files.js')),
      tab('/collections', 'Collections', 'files:write', () => import('../knowledge/collections.js')),
      tab('/sources', 'Sources', 'sources:read', () => import('../knowledge/sources.js')),
      tab('/rules', 'Rules', 'files:write', () => import('../knowledge/rules.js')),
      detail('/files/:id', () => import('../knowledge/file.js')),
      detail('/sources/:id', () => import('../knowledge/source.js')),
    ),
    section(
      'Apps',
      Bot,
      tab('/apps', 'Apps', 'apps:read', () => import('../apps/apps.js')),
      tab('/central-points', 'Central points', 'apps:read', () => import('../apps/central-points.js')),
      tab('/pool', 'Pool', 'apps:lifecycle', () => import('../apps/pool.js')),
      detail('/apps/:id', () => import('../apps/app.js')),
    ),
    section(
      'Plugins',
      Blocks,
      tab('/plugins', 'Plugins', 'plugins:read', () => import('../apps/plugins.js')),
      detail('/plugins/:pid', () => import('../apps/plugin.js')),
    ),
    section(
      'Workflows',
      Workflow,
      tab('/recipes', 'Recipes', 'recipes:read', () => import('../workflows/recipes.js')),
      tab('/runs', 'Runs', 'runs:read', () => import('../workflows/runs.js')),
      tab('/memories', 'Memories', 'memories:read', () => import('../workflows/memories.js')),
      detail('/recipes/new', () => import('../workflows/recipe-form.js')),
      detail('/recipes/:id', () => import('../workflows/recipe.js')),
      detail('/recipes/:id/edit', () => import('../workflows/recipe-form.js')),
      detail('/runs/:id', () => import('../workflows/run.js')),
    ),
    section(
      'Signals',
      Radio,
      tab('/signals', 'Signals', 'signals:read', () => import('../signals/channels.js')),
      detail('/signals/:name', () => import('../signals/channel.js')),
    ),
    section(
      'Connect',
      Plug,
      tab('/connect', 'Connect', '', () => import('../access/connect.js')),
    ),
    section(
      'Entities',
      Database,
      tab('/entities', 'Entities', 'entities:read', () => import('../entities/entities.js')),
      detail('/entities/:id', () => import('../entities/entity.js')),
    ),
  ],
  Operate: [
    section(
      'Spend',
      ChartColumn,
      tab('/usage', 'Usage', 'usage:read models:call', () => import('../money/usage.js')),
      tab('/budgets', 'Budgets', 'budgets:read models:call', () => import('../money/budgets.js')),
      tab('/prices', 'Prices', 'budgets:read', () => import('../money/prices.js')),
    ),
    section(
      'Accounts',
      Wallet,
      tab('/accounts', 'Accounts', 'ledger:read', () => import('../money/accounts.js')),
      detail('/accounts/:id', () => import('../money/account.js')),
    ),
    section(
      'Models',
      Cpu,
      tab('/models', 'Models', 'models:manage', () => import('../models/models.js')),
      tab('/models/access', 'Aliases and limits', 'models:manage', () => import('../models/access.js')),
      tab('/credentials', 'Credentials', 'credentials:read', () => import('../models/credentials.js')),
    ),
    section(
      'People',
      Users,
      tab('/users', 'Users', 'users:read', () => import('../people/users.js')),
      tab('/groups', 'Groups', 'groups:read', () => import('../people/groups.js')),
      tab('/roles', 'Roles', 'roles:read', () => import('../people/roles.js')),
      tab('/providers', 'Sign-in', 'providers:read', () => import('../people/providers.js')),
      detail('/groups/:id', () => import('../people/group.js')),
    ),
    section(
      'Access',
      KeyRound,
      tab('/keys', 'API keys', 'keys:own keys:manage', () => import('../access/keys.js')),
      tab('/applications', 'Applications', 'consumers:read', () => import('../access/applications.js')),
      tab('/policies', 'Policies', 'policies:read', () => import('../access/policies.js')),
      tab('/access/check', 'Check access', '', () => import('../access/check.js')),
    ),
    section(
      'Rate limits',
      Gauge,
      tab('/limits', 'Rate limits', 'limits:read', () => import('../operations/limits.js')),
      tab('/calls', 'Calls', 'statistics:read', () => import('../operations/calls.js')),
    ),
    section(
      'Audit log',
      ScrollText,
      tab('/audit', 'Audit log', 'audit:read', () => import('../operations/audit.js')),
    ),
    section(
      'Settings',
      Settings,
      tab('/settings', 'Settings', 'settings:read', () => import('../operations/settings.js')),
      tab('/branding', 'Branding', 'settings:write', () => import('../operations/branding.js')),
      tab('/organizations', 'Organizations', 'system:manage', () => import('../operations/organizations.js')),
    ),
  ],
};

/** Reached from the top bar. */
export const personalViews: readonly View[] = [
  detail('/notifications', () => import('../account/notifications.js')),
  detail('/profile', () => import('../account/profile.js')),
];
