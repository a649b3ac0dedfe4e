create table model_configs (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null check (name <> '' and name not like '%/%'),
  provider text not null,
  -- It holds the address too, so that no key can be sent to another.
  credential_id uuid,
  -- The credential was made for this config, and goes with it.
  owns_credential boolean not null default false,
  default_model text not null,
  fallback_model text not null,
  timeout_seconds integer not null,
  is_default boolean not null,
  disabled boolean not null default false,
  created_at timestamptz not null default now(),
  constraint model_configs_name_unique unique (organization_id, name),
  unique (organization_id, id),
  foreign key (organization_id, credential_id) references credentials (organization_id, id)
);

create unique index on model_configs (organization_id) where is_default;

-- In this table and the next two, a row without an organization is global.
create table model_settings (
  organization_id uuid references organizations on delete cascade,
  purpose text not null,
  -- With a config, the model is one of its own, or empty for its default.
  model_config_id uuid,
  model text not null,
  fallback_model text not null,
  temperature double precision,
  max_output_tokens integer not null,
  credential_name text not null,
  unique nulls not distinct (organization_id, purpose),
  constraint model_settings_config_exists foreign key (organization_id, model_config_id) references model_configs (organization_id, id)
);

create table provider_settings (
  organization_id uuid references organizations on delete cascade,
  -- Empty for any provider.
  provider text not null,
  credential_id uuid check (credential_id is null or organization_id is not null),
  fallback_model text not null,
  unique nulls not distinct (organization_id, provider),
  foreign key (organization_id, credential_id) references credentials (organization_id, id)
);

-- Dollars for a million tokens.
create table prices (
  id uuid primary key,
  organization_id uuid references organizations on delete cascade,
  model_config_id uuid,
  model text not null,
  by_system_admin boolean not null,
  input numeric(21, 9) not null,
  output numeric(21, 9) not null,
  cached_input numeric(21, 9) not null,
  cache_write numeric(21, 9) not null,
  updated_at timestamptz not null default now(),
  constraint prices_unique unique nulls not distinct (organization_id, model, model_config_id, by_system_admin),
  foreign key (organization_id, model_config_id) references model_configs (organization_id, id) on delete cascade
);

-- A system admin's word. Without one, only the first organization may use the operator's keys.
create table operator_key_grants (
  organization_id uuid primary key references organizations on delete cascade,
  allowed boolean not null
);
