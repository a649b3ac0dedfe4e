create table organizations (
  id uuid primary key,
  name text not null check (name <> ''),
  suspended boolean not null default false,
  created_at timestamptz not null default now()
);

create table users (
  id uuid primary key,
  is_service_account boolean not null,
  email text constraint users_email_unique unique,
  is_system_admin boolean not null default false,
  created_at timestamptz not null default now(),
  check (not is_service_account or (email is null and not is_system_admin)),
  unique (id, is_service_account)
);

create table memberships (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  user_id uuid not null,
  -- A copy that the foreign key keeps true, for the unique index on service accounts' names.
  is_service_account boolean not null,
  name text not null,
  roles text[] not null,
  invited boolean not null default false,
  created_at timestamptz not null default now(),
  constraint memberships_user_unique unique (organization_id, user_id),
  foreign key (user_id, is_service_account) references users (id, is_service_account) on delete cascade,
  constraint memberships_service_account_named check (not is_service_account or name <> '')
);

create index on memberships (organization_id, id);
create index on memberships (user_id);
create unique index memberships_service_account_name_unique on memberships (organization_id, name)
  where is_service_account;

create table consumers (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null check (name <> ''),
  description text not null default '',
  restricted boolean not null default false,
  created_at timestamptz not null default now(),
  unique (organization_id, id)
);

create table api_keys (
  id uuid primary key,
  organization_id uuid not null,
  consumer_id uuid not null,
  user_id uuid not null,
  name text not null,
  prefix text not null,
  secret_hash bytea not null unique,
  -- The key that MANDATE_ADMIN_KEY or the first start put in.
  is_admin_key boolean not null default false,
  created_at timestamptz not null default now(),
  expires_at timestamptz,
  revoked_at timestamptz,
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade,
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create index on api_keys (organization_id, id);
create index on api_keys (organization_id, consumer_id);
create index on api_keys (organization_id, user_id);
create unique index on api_keys (is_admin_key) where is_admin_key and revoked_at is null;
