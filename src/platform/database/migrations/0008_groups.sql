create table groups (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null check (name <> ''),
  description text not null default '',
  created_at timestamptz not null default now(),
  constraint groups_name_unique unique (organization_id, name),
  unique (organization_id, id)
);

create table group_members (
  organization_id uuid not null,
  group_id uuid not null,
  user_id uuid not null,
  -- The provider whose claims put the user here, and may take them out again.
  provider_id uuid references identity_providers on delete set null,
  primary key (organization_id, group_id, user_id),
  foreign key (organization_id, group_id) references groups (organization_id, id) on delete cascade,
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create index on group_members (organization_id, user_id);
create index on group_members (provider_id);
