-- While one lasts, no blob is deleted, since its snapshot may name it.
create table backups_under_way (
  id uuid primary key,
  expires_at timestamptz not null
);

alter table organizations add column is_being_deleted boolean not null default false,
  add constraint organizations_deleted_stays_suspended check (suspended or not is_being_deleted);
