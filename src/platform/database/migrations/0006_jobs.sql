-- Nodes that run jobs. One that has not been seen for a while has its jobs taken over.
create table job_nodes (
  id text primary key,
  seen_at timestamptz not null default now()
);

-- Jobs that are queued or running. DBOS keeps their inputs and steps, in the schema `dbos`.
create table jobs (
  id text primary key,
  -- Null for work that no organization asked for.
  organization_id uuid references organizations on delete cascade,
  -- Rises with each start and each takeover. Only the run that has the present number may act.
  ownership integer not null default 0,
  -- How often a node has died with the job since its last finished step.
  interruptions integer not null default 0,
  created_at timestamptz not null default now()
);

create index on jobs (organization_id);
