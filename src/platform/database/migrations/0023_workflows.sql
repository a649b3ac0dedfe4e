create table recipes (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  description text not null,
  version integer not null default 1,
  -- The API's messages, as JSON. As text, so that an output schema keeps the order of its properties.
  definition json not null,
  schedule json,
  -- Whom the schedule runs as.
  scheduler jsonb check ((scheduler is null) = (schedule is null)),
  schedule_problem text not null default '',
  next_run_at timestamptz,
  -- How many runs of this version its patterns come from.
  learned_count integer not null default 0,
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  unique (organization_id, id)
);

create index on recipes (next_run_at) where next_run_at is not null;

-- Of the recipe's present version.
create table recipe_patterns (
  organization_id uuid not null,
  recipe_id uuid not null,
  kind text not null check (kind in ('success', 'failure', 'slowness')),
  step_key text not null,
  cause text not null,
  run_count integer not null,
  run_ids uuid[] not null,
  total_ms bigint not null,
  max_ms integer not null,
  primary key (recipe_id, kind, step_key, cause),
  foreign key (organization_id, recipe_id) references recipes (organization_id, id) on delete cascade
);

create table runs (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  mode text not null check (mode in ('recipe', 'autonomous', 'hybrid')),
  recipe_id uuid,
  recipe_version integer not null,
  scheduled_at timestamptz,
  inputs json not null,
  -- All else that it was started with: the goal, settings, options and the choice of apps and model.
  terms json not null,
  user_id uuid not null,
  consent_id uuid,
  starter jsonb not null,
  status text not null default 'queued' check (status in ('queued', 'running', 'waiting', 'completed', 'failed', 'cancelled')),
  -- Only this job can write the run's progress. With none, the run gets one at `wake_at`; with neither, its job has given up.
  job_id text references jobs on delete set null,
  wake_at timestamptz,
  -- Where its pipeline stands.
  progress json not null,
  -- So that a write whose answer was lost is not made twice.
  last_write_id uuid,
  event_count integer not null default 0,
  duration_ms integer not null default 0,
  output text not null default '',
  failure jsonb,
  quality jsonb,
  created_at timestamptz not null default now(),
  started_at timestamptz,
  ended_at timestamptz check ((ended_at is not null) = (status in ('completed', 'failed', 'cancelled'))),
  expires_at timestamptz check ((expires_at is null) = (ended_at is null)),
  unique (organization_id, id),
  constraint runs_recipe_exists foreign key (organization_id, recipe_id) references recipes (organization_id, id) on delete set null (recipe_id)
) with (fillfactor = 70);

create index on runs (organization_id, user_id, id);
create index on runs (recipe_id, id) where recipe_id is not null;
create unique index on runs (recipe_id, scheduled_at) where scheduled_at is not null;
create index on runs (id) where status = 'waiting';
create index on runs (expires_at) where expires_at is not null;
create index on runs (job_id) where job_id is not null;
create index on runs (organization_id) where ended_at is null;
create index on runs (coalesce(wake_at, '-infinity')) where job_id is null and ended_at is null;

-- A run's own copy of a step, and what has come of it. It names its app without a foreign key, since it outlives that.
create table run_steps (
  organization_id uuid not null,
  run_id uuid not null,
  key text not null,
  position integer not null,
  task json not null,
  app_id uuid,
  scores jsonb not null default '[]',
  -- Passages and memories, with the files that they come from.
  context jsonb not null default '[]',
  status text not null default 'pending'
    check (status in ('pending', 'running', 'waiting', 'completed', 'failed', 'skipped', 'cancelled', 'replaced')),
  prompt text not null default '',
  -- What models and tools have answered up to its last call of a tool, as JSON.
  journal text not null default '[]',
  -- The last that it has asked for.
  approval_id uuid,
  attempt_count integer not null default 0,
  -- Since it was last started anew.
  retry_count integer not null default 0,
  -- Attempts whose answer was of no use.
  rejected_count integer not null default 0,
  duration_ms integer not null default 0,
  output text not null default '',
  citations jsonb not null default '[]',
  -- Of all passages that its app was given.
  file_ids uuid[] not null default '{}',
  failure jsonb,
  -- Its app's results include it.
  is_learned boolean not null default false,
  started_at timestamptz,
  ended_at timestamptz,
  primary key (run_id, key),
  foreign key (organization_id, run_id) references runs (organization_id, id) on delete cascade
);

create index on run_steps (organization_id) where status = 'running';

create table run_events (
  organization_id uuid not null,
  run_id uuid not null,
  position integer not null,
  event json not null,
  created_at timestamptz not null default now(),
  primary key (run_id, position),
  foreign key (organization_id, run_id) references runs (organization_id, id) on delete cascade
);

-- One can be decided only while its step waits for it.
create table step_approvals (
  id uuid primary key,
  organization_id uuid not null,
  run_id uuid not null,
  step_key text not null,
  -- If empty, anyone with `runs:manage` decides.
  approver_user_ids uuid[] not null,
  -- The step's, as it is filled in.
  resource_id text not null,
  -- The call of a tool that waits, if it is not the step itself.
  tool_call jsonb,
  state text not null default 'open' check (state in ('open', 'approved', 'denied')),
  created_at timestamptz not null default now(),
  expires_at timestamptz not null,
  foreign key (organization_id, run_id) references runs (organization_id, id) on delete cascade
);

create index on step_approvals (run_id);
create index on step_approvals (organization_id, id) where state = 'open';

-- How an app has done in runs.
create table app_results (
  organization_id uuid not null,
  app_id uuid primary key,
  success_count bigint not null,
  failure_count bigint not null,
  -- Of the completed steps whose cost is known.
  priced_count bigint not null,
  cost numeric(27, 9) not null,
  foreign key (organization_id, app_id) references apps (organization_id, id) on delete cascade
);

-- Until then, the user gets no more mail about runs of low quality.
create table quality_alerts (
  organization_id uuid not null references organizations on delete cascade,
  user_id uuid not null,
  expires_at timestamptz not null,
  primary key (organization_id, user_id)
);

-- Its files are no foreign keys: a memory of a file that is gone must stay unreadable.
create table memories (
  id uuid primary key,
  organization_id uuid not null,
  app_id uuid not null,
  user_id uuid not null,
  run_id uuid not null,
  text text not null,
  file_ids uuid[] not null,
  -- What search has made of its text.
  terms text[] not null,
  vector bytea,
  embedded_with text check ((embedded_with is null) = (vector is null)),
  created_at timestamptz not null default now(),
  foreign key (organization_id, app_id) references apps (organization_id, id) on delete cascade
);

create index on memories (organization_id, user_id, id);
create index on memories (app_id, user_id);

-- No foreign key can do this, since a system admin on a visit has memories and no membership.
create function forget_member() returns trigger language plpgsql as $$
begin
  delete from memories where organization_id = old.organization_id and user_id = old.user_id;
  return null;
end $$;

create trigger forget_member after delete on memberships for each row execute function forget_member();

-- A run's spend limit is a budget with the run's id.
alter table budgets drop column subject_id, drop constraint budgets_scope_check, add column run_id uuid;
alter table budgets
  add column subject_id uuid not null generated always as (coalesce(group_id, user_id, consumer_id, app_id, consent_id, run_id, organization_id)) stored,
  add check (scope in ('organization', 'group', 'user', 'each_user', 'consumer', 'app', 'consent', 'run')),
  add check ((scope = 'run') = (run_id is not null)),
  add foreign key (organization_id, run_id) references runs (organization_id, id) on delete cascade;

create index on budgets (subject_id);
create index on budgets (run_id) where run_id is not null;

-- The part is `step/<key>` or `stage/<name>`.
alter table usage_records add column run_id uuid, add column run_part text;
create index on usage_records (run_id) where run_id is not null;

-- As before, and with the run.
create or replace function begin_attempt(
  attempt usage_records, api_key uuid, input_cost numeric, output_token_cost numeric, least_output bigint, lease_seconds integer,
  out output_limit bigint, out refusal json
) language plpgsql set plan_cache_mode = force_generic_plan set enable_seqscan = off as $$
declare
  budget budgets;
  period budget_periods;
  account accounts;
  holder uuid;
  least_cost numeric := ceil((input_cost + least_output * output_token_cost) * 1e9) / 1e9;
  least_unspent numeric;
  -- Of the budget with the least room.
  least_room numeric;
  tightest budgets;
  tightest_period budget_periods;
  unfunded numeric[] := '{}';
  available numeric[] := '{}';
  drafts json[] := '{}';
  account_ids uuid[];
  outside uuid;
begin
  attempt.group_id := coalesce(
    (select group_id from api_keys where id = api_key and organization_id = attempt.organization_id),
    (select group_id from group_members where organization_id = attempt.organization_id and user_id = attempt.effective_user_id
      order by is_primary desc, group_id limit 1));
  attempt.period_ids := '{}';
  attempt.hold_ids := '{}';
  output_limit := attempt.output_tokens;

  for budget in
    with applying as materialized (
      select * from budgets where subject_id = any(array[attempt.organization_id, attempt.group_id, attempt.effective_user_id,
        attempt.consumer_id, attempt.app_id, attempt.consent_id, attempt.run_id]))
    -- A user's own budget stands in for the default, but an admin's not for a system admin's.
    select * from applying where organization_id = attempt.organization_id and (scope <> 'each_user' or not exists (
      select from applying own where own.organization_id = attempt.organization_id and own.scope = 'user'
        and own.by_system_admin >= applying.by_system_admin))
    order by id
  loop
    if least_cost is null then
      refusal := json_build_object('id', budget.id, 'name', budget.name, 'scope', budget.scope);
      return;
    end if;
    holder := case when budget.scope = 'each_user' then attempt.effective_user_id else budget.subject_id end;
    select * into period from budget_periods
    where budget_id = budget.id and holder_id = holder and starts_at = period_start(budget.period);
    if not found then
      -- A run tells of its own limit.
      insert into budget_periods (id, organization_id, budget_id, holder_id, starts_at, alerted_percent)
      values (new_id(), budget.organization_id, budget.id, holder, period_start(budget.period), case when budget.scope = 'run' then 100 else 0 end)
      returning * into period;
      perform open_dollar_account(budget.organization_id, period.id, 'Budget');
    end if;

    select * into account from accounts where id = period.id;
    if least_cost > greatest(budget.limit_usd - period.spent, 0) then
      refusal := describe_shortfall(budget, period, account.held, least_cost);
      return;
    end if;
    least_unspent := least(least_unspent, greatest(budget.limit_usd - period.spent, 0));
    if least_room is null or budget.limit_usd - period.spent - account.held < least_room then
      least_room := budget.limit_usd - period.spent - account.held;
      tightest := budget;
      tightest_period := period;
    end if;
    attempt.period_ids := attempt.period_ids || period.id;
    unfunded := unfunded || (budget.limit_usd - period.funded);
    available := available || account.available;
  end loop;

  if output_token_cost > 0 then
    output_limit := least(output_limit, div(least_unspent - input_cost, output_token_cost));
  end if;
  attempt.cost := ceil((input_cost + output_limit * output_token_cost) * 1e9) / 1e9;
  if attempt.cost > 0 and attempt.cost > least_room then
    refusal := describe_shortfall(tightest, tightest_period, tightest.limit_usd - tightest_period.spent - least_room, attempt.cost);
    return;
  end if;
  account_ids := attempt.period_ids;
  for at in 1 .. cardinality(attempt.period_ids) loop
    if available[at] < attempt.cost then
      select outside_account_id into outside from budget_books where organization_id = attempt.organization_id;
      account_ids := account_ids || outside;
      drafts := drafts || draft_entry('deposit', unfunded[at], outside, attempt.period_ids[at]);
      update budget_periods set funded = funded + unfunded[at] where id = attempt.period_ids[at];
    end if;
    attempt.hold_ids := attempt.hold_ids || case when attempt.cost > 0 then new_id() end;
    if attempt.cost > 0 then
      drafts := drafts || draft_entry('hold', attempt.cost, attempt.period_ids[at], attempt.period_ids[at], attempt.hold_ids[at]);
    end if;
  end loop;
  if cardinality(drafts) > 0 then
    perform post_entries(attempt.organization_id, attempt.user_id, attempt.effective_user_id, null, '{}', account_ids, to_json(drafts));
  end if;

  insert into usage_records (id, organization_id, request_id, purpose, provider, model, model_config_id, own_key, is_fallback,
    user_id, effective_user_id, consumer_id, consent_id, group_id, app_id, input_tokens, output_tokens, cost, period_ids, hold_ids, lost_at,
    run_id, run_part)
  values (attempt.id, attempt.organization_id, attempt.request_id, attempt.purpose, attempt.provider, attempt.model,
    attempt.model_config_id, attempt.own_key, attempt.is_fallback, attempt.user_id, attempt.effective_user_id, attempt.consumer_id,
    attempt.consent_id, attempt.group_id, attempt.app_id, attempt.input_tokens, output_limit, attempt.cost, attempt.period_ids,
    attempt.hold_ids, clock_timestamp() + make_interval(secs => lease_seconds), attempt.run_id, attempt.run_part);
end $$;
