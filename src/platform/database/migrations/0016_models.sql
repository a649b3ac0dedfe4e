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

-- A purpose names a credential, in whichever environment, and so is not a foreign key.
create function keep_named_credential() returns trigger language plpgsql as $$
begin
  if exists (select from model_settings join organizations on organizations.id = organization_id
    where organization_id = old.organization_id and lower(credential_name) = lower(old.name)) then
    raise foreign_key_violation using table = 'model_settings';
  end if;
  return old;
end $$;

create trigger keep_named before delete on credentials for each row execute function keep_named_credential();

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

create table operator_key_grants (
  organization_id uuid primary key references organizations on delete cascade,
  allowed boolean not null
);

-- The first organization is the operator's own. All others need a system admin's word.
insert into operator_key_grants select id, true from organizations order by id limit 1;

create function grant_operator_keys() returns trigger language plpgsql as $$
begin
  insert into operator_key_grants select new.id, true where not exists (select from organizations where id <> new.id);
  return null;
end $$;

create trigger grant_to_first after insert on organizations for each row execute function grant_operator_keys();
