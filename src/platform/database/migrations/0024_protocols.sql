create table model_aliases (
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  -- With a config, the model is one of its own, or empty for its default. Without, it begins with a provider of the operator's.
  model_config_id uuid,
  model text not null,
  primary key (organization_id, name),
  constraint model_aliases_config_exists foreign key (organization_id, model_config_id) references model_configs (organization_id, id)
);

create unique index api_keys_in_organization on api_keys (organization_id, id);

create table model_limits (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  api_key_id uuid,
  group_id uuid,
  models text[] not null,
  check (num_nonnulls(api_key_id, group_id) = 1),
  constraint model_limits_subject_unique unique nulls not distinct (organization_id, api_key_id, group_id),
  constraint model_limits_key_exists foreign key (organization_id, api_key_id) references api_keys (organization_id, id) on delete cascade,
  constraint model_limits_group_exists foreign key (organization_id, group_id) references groups (organization_id, id) on delete cascade
);

create table stored_responses (
  organization_id uuid not null,
  id uuid not null,
  user_id uuid not null,
  consent_id uuid,
  -- JSON as text, since it may hold escapes that jsonb refuses. The input has that of all earlier responses.
  input text not null,
  response text not null,
  item_ids text[] not null,
  size_bytes integer not null,
  expires_at timestamptz not null,
  primary key (organization_id, id),
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create index on stored_responses (organization_id, user_id);
create index on stored_responses using gin (item_ids);
create index on stored_responses (expires_at);
