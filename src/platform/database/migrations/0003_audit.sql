-- Users and consumers are not foreign keys: an event outlives what it names.
create table audit_events (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  action text not null,
  resource text not null,
  user_id uuid,
  effective_user_id uuid,
  consumer_id uuid,
  request_id text not null default '',
  address text not null default '',
  details jsonb not null,
  created_at timestamptz not null default now()
);

create index on audit_events (organization_id, id);
create index on audit_events (organization_id, resource, id);
create index on audit_events (organization_id, effective_user_id, id);
