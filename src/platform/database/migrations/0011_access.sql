alter table audit_events
  add column consent_id uuid,
  add column count integer not null default 1;

create index on audit_events (organization_id, consent_id, id) where consent_id is not null;

create table delegations (
  id uuid primary key,
  organization_id uuid not null,
  consumer_id uuid not null,
  group_id uuid not null,
  permissions text[] not null check (permissions <> '{}'),
  resources text[] not null,
  channel_prefixes text[] not null,
  max_ttl_seconds integer not null check (max_ttl_seconds > 0),
  created_at timestamptz not null default now(),
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade,
  constraint delegations_group_known foreign key (organization_id, group_id)
    references groups (organization_id, id) on delete cascade
);

create index on delegations (organization_id, consumer_id);
create index on delegations (organization_id, group_id);

create table delegation_opt_outs (
  organization_id uuid not null,
  user_id uuid not null,
  consumer_id uuid not null,
  primary key (organization_id, user_id, consumer_id),
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade,
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create table consents (
  id uuid primary key,
  organization_id uuid not null,
  user_id uuid not null,
  -- No foreign key: the user can see what an application did for longer than it exists.
  consumer_id uuid not null,
  consumer_name text not null,
  permissions text[] not null check (permissions <> '{}'),
  resources text[] not null,
  channel_prefixes text[] not null,
  purpose text not null,
  -- That it has expired is not stored.
  state text not null check (state in ('requested', 'accepted', 'rejected', 'revoked')),
  source text not null check (source in ('user', 'request', 'delegation', 'policy')),
  -- Nor for the delegation or the policy.
  source_id uuid,
  ttl_seconds integer not null check (ttl_seconds between 1 and 90 * 86400),
  created_at timestamptz not null default now(),
  expires_at timestamptz not null,
  ended_at timestamptz,
  check ((ended_at is not null) = (state in ('rejected', 'revoked'))),
  check ((source_id is not null) = (source in ('delegation', 'policy'))),
  unique (organization_id, id),
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create index on consents (organization_id, user_id, id);
create index on consents (organization_id, consumer_id, id);
create index on consents (organization_id, user_id, expires_at) where ended_at is null;
create index on consents (source_id, expires_at) where ended_at is null and source = 'delegation';

-- A consent ends with what it rests on, by whatever route that goes, and does not come back with it.
-- Each route announces the user, the organization, the consumer or the delegation.
create function revoke_consents_of_member() returns trigger language plpgsql as $$
begin
  update consents set state = 'revoked', ended_at = now()
  where organization_id = new.organization_id and user_id = new.user_id and ended_at is null and expires_at > now();
  return null;
end $$;

create trigger revoke_consents after update of deactivated, invited on memberships
  for each row when (new.deactivated or new.invited) execute function revoke_consents_of_member();

create function revoke_consents_of_consumer() returns trigger language plpgsql as $$
begin
  update consents set state = 'revoked', ended_at = now()
  where organization_id = old.organization_id and consumer_id = old.id and ended_at is null and expires_at > now();
  return null;
end $$;

create trigger revoke_consents after delete on consumers
  for each row execute function revoke_consents_of_consumer();

create function revoke_consents_of_delegation() returns trigger language plpgsql as $$
begin
  update consents set state = 'revoked', ended_at = now()
  where source = 'delegation' and source_id = old.id and ended_at is null and expires_at > now();
  return null;
end $$;

create trigger revoke_consents after delete on delegations
  for each row execute function revoke_consents_of_delegation();

create function revoke_consents_of_group_member() returns trigger language plpgsql as $$
begin
  update consents set state = 'revoked', ended_at = now()
  where organization_id = old.organization_id and user_id = old.user_id and ended_at is null and expires_at > now()
    and source = 'delegation'
    and source_id in (select id from delegations where organization_id = old.organization_id and group_id = old.group_id);
  return null;
end $$;

create trigger revoke_consents after delete on group_members
  for each row execute function revoke_consents_of_group_member();

-- Each stands for an API key together with a consent.
create table consent_tokens (
  id uuid primary key,
  secret_hash text not null unique,
  organization_id uuid not null,
  consent_id uuid not null,
  api_key_id uuid not null,
  expires_at timestamptz not null,
  foreign key (organization_id, consent_id) references consents (organization_id, id) on delete cascade,
  foreign key (organization_id, api_key_id) references api_keys (organization_id, id) on delete cascade
);

create index on consent_tokens (consent_id, id);
create index on consent_tokens (api_key_id);
create index on consent_tokens (expires_at);

create table policies (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null check (name <> ''),
  description text not null,
  effect text not null check (effect in ('allow', 'deny')),
  permissions text[] not null check (permissions <> '{}'),
  condition text not null,
  disabled boolean not null,
  created_at timestamptz not null default now()
);

create index on policies (organization_id, id);

alter table memberships add column attributes jsonb not null default '{}';
alter table consumers add column attributes jsonb not null default '{}';

-- A channel has no row of its own, and its attributes outlive its messages.
create table channel_attributes (
  organization_id uuid not null references organizations on delete cascade,
  channel_name text not null,
  attributes jsonb not null,
  primary key (organization_id, channel_name)
);
