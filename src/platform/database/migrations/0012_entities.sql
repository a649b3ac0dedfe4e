create table entities (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null check (name <> ''),
  description text not null,
  -- Not jsonb, which would reorder the properties that a form shows.
  schema json not null,
  schema_version integer not null default 1,
  personal boolean not null,
  attributes jsonb not null default '{}',
  -- Rises with each write of a record, so that a change of the schema can find those that it has yet to check.
  revision bigint not null default 0,
  -- Set for a moment by a change of the schema that cannot catch up with the writes.
  paused_until timestamptz,
  -- The sum of its records' sizes, which triggers keep.
  record_bytes bigint not null default 0,
  created_at timestamptz not null default now(),
  constraint entities_name_unique unique (organization_id, name),
  unique (organization_id, id)
);

create table records (
  id uuid primary key,
  organization_id uuid not null,
  entity_id uuid not null,
  -- No foreign key: a shared record outlives its maker's membership.
  owner_user_id uuid not null,
  -- The owner again, for a personal record, which does not.
  private_to uuid check (private_to = owner_user_id),
  data jsonb not null check (jsonb_typeof(data) = 'object'),
  size_bytes integer not null,
  attributes jsonb not null default '{}',
  version integer not null default 1,
  revision bigint not null,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  foreign key (organization_id, entity_id) references entities (organization_id, id) on delete cascade,
  foreign key (organization_id, private_to) references memberships (organization_id, user_id) on delete cascade
);

create index on records (organization_id, entity_id, id);
create index on records (organization_id, private_to, entity_id, id) where private_to is not null;
create index on records (entity_id, revision);

create function count_record_bytes() returns trigger language plpgsql as $$
begin
  if tg_op <> 'INSERT' then
    update entities set record_bytes = record_bytes - gone.bytes
    from (select entity_id, sum(size_bytes) as bytes from old_records group by 1) gone where id = gone.entity_id;
  end if;
  if tg_op <> 'DELETE' then
    update entities set record_bytes = record_bytes + come.bytes
    from (select entity_id, sum(size_bytes) as bytes from new_records group by 1) come where id = come.entity_id;
  end if;
  return null;
end $$;

create trigger count_inserted after insert on records referencing new table as new_records
  for each statement execute function count_record_bytes();
create trigger count_updated after update on records referencing old table as old_records new table as new_records
  for each statement execute function count_record_bytes();
create trigger count_deleted after delete on records referencing old table as old_records
  for each statement execute function count_record_bytes();
