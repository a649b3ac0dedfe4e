create table credential_types (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  -- The API's message, as JSON.
  definition jsonb not null,
  constraint credential_types_name_unique unique (organization_id, name),
  unique (organization_id, id)
);

create table credentials (
  id uuid primary key,
  -- Null for one of the platform's.
  organization_id uuid references organizations on delete cascade,
  name text not null check (name <> ''),
  type text not null,
  -- Null if the type is built in.
  type_id uuid,
  environment text not null,
  description text not null,
  tags text[] not null,
  -- All of the data. What is used comes from here, so no address can be changed without the key.
  sealed_data text not null,
  -- For showing: the fields that are no secret, and the names of the rest.
  shown_data jsonb not null,
  secret_fields text[] not null,
  data_version integer not null default 1,
  disabled boolean not null default false,
  expires_at timestamptz,
  tested_at timestamptz,
  test_passed boolean not null default false,
  test_message text not null default '',
  creator_user_id uuid not null,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  constraint credentials_name_unique unique nulls not distinct (organization_id, environment, name),
  constraint credentials_type_exists foreign key (organization_id, type_id) references credential_types (organization_id, id),
  unique (organization_id, id)
);

-- So a key cannot be retired while it seals anything, and a node that has missed its retirement cannot seal with it.
alter table credentials add column sealing_key_id text generated always as (split_part(sealed_data, ':', 1)) stored
  constraint sealed_with_known_key references encryption_keys;
alter table identity_providers add column sealing_key_id text generated always as (split_part(sealed_secret, ':', 1)) stored
  constraint sealed_with_known_key references encryption_keys;
alter table signing_keys add column sealing_key_id text generated always as (split_part(sealed_private_jwk, ':', 1)) stored
  constraint sealed_with_known_key references encryption_keys;
