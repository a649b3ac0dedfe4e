-- Custom roles. Memberships, groups and providers name them, beside the built-in ones.
create table roles (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  description text not null,
  permissions text[] not null,
  channel_prefixes text[] not null,
  created_at timestamptz not null default now(),
  constraint roles_name_unique unique (organization_id, name)
);

alter table groups add column roles text[] not null default '{}';

alter table api_keys
  -- Each is empty unless the key is narrowed by it.
  add column permissions text[] not null default '{}',
  add column channel_prefixes text[] not null default '{}',
  add column uses_consents boolean not null default false,
  -- An organization's admin made it for themselves, so it uses consents only while they are one.
  add column needs_admin boolean not null default false,
  add unique (organization_id, id);

-- Only admins could make these.
update api_keys set uses_consents = true
where is_admin_key or user_id in (select id from users where is_service_account);
