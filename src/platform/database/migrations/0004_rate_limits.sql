create table rate_limits (
  id uuid primary key,
  organization_id uuid not null,
  consumer_id uuid not null,
  scope text not null,
  per_second bigint not null,
  per_minute bigint not null,
  per_hour bigint not null,
  per_day bigint not null,
  per_week bigint not null,
  per_month bigint not null,
  starts_at timestamptz,
  ends_at timestamptz,
  created_at timestamptz not null default now(),
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade,
  constraint rate_limits_dates_in_order check (starts_at < ends_at)
);

create index on rate_limits (organization_id, id);
create index on rate_limits (organization_id, consumer_id);
