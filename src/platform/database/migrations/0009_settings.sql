-- Settings, and the web UI's properties, whose names begin with `webui_`.
create table settings (
  -- Null for the global value.
  organization_id uuid references organizations on delete cascade,
  name text not null,
  value text not null,
  unique nulls not distinct (organization_id, name)
);

-- A limit that is null does not limit.
create table plans (
  id uuid primary key,
  name text not null constraint plans_name_unique unique,
  max_members integer check (max_members >= 0),
  max_documents integer check (max_documents >= 0),
  max_apps integer check (max_apps >= 0),
  max_model_configs integer check (max_model_configs >= 0),
  metadata_rules boolean not null
);

insert into plans values
  ('019b0000-0000-7000-8000-000000000001', 'free', 5, 20, 3, 2, false),
  ('019b0000-0000-7000-8000-000000000002', 'pro', 50, null, 30, 20, true);

alter table organizations add column plan text constraint organizations_plan_known references plans (name);

create table call_statistics (
  -- Null for calls without a caller.
  organization_id uuid references organizations on delete cascade,
  method text not null,
  call_count bigint not null,
  error_count bigint not null,
  total_ms double precision not null,
  max_ms double precision not null,
  -- Newest first.
  recent_ms double precision[] not null,
  last_called_at timestamptz not null,
  unique nulls not distinct (organization_id, method)
);
