alter table consents add column spend_limit_usd numeric(21, 9);
alter table api_keys add column group_id uuid,
  add foreign key (organization_id, group_id) references groups (organization_id, id) on delete set null (group_id);
create index on api_keys (group_id) where group_id is not null;
alter table group_members add column is_primary boolean not null default false;
create unique index on group_members (organization_id, user_id) where is_primary;

create function new_id() returns uuid language sql volatile as $$
  select (lpad(to_hex((extract(epoch from clock_timestamp()) * 1000)::bigint), 12, '0') || '7'
    || substr(replace(gen_random_uuid()::text, '-', ''), 14))::uuid
$$;

create table budgets (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  scope text not null check (scope in ('organization', 'group', 'user', 'each_user', 'consumer', 'app', 'consent')),
  group_id uuid,
  -- No foreign key: removing a member and adding them again must not start their budget anew.
  user_id uuid,
  consumer_id uuid,
  app_id uuid,
  consent_id uuid,
  subject_id uuid not null generated always as (coalesce(group_id, user_id, consumer_id, app_id, consent_id, organization_id)) stored,
  period text not null check (period in ('total', 'day', 'week', 'month')),
  limit_usd numeric(21, 9) not null check (limit_usd >= 0),
  by_system_admin boolean not null,
  created_at timestamptz not null default now(),
  check ((scope = 'group', scope = 'user', scope = 'consumer', scope = 'app', scope = 'consent')
    = (group_id is not null, user_id is not null, consumer_id is not null, app_id is not null, consent_id is not null)),
  unique (organization_id, id),
  foreign key (organization_id, group_id) references groups (organization_id, id) on delete cascade,
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade,
  foreign key (organization_id, consent_id) references consents (organization_id, id) on delete cascade
);

create index on budgets (subject_id);
create index on budgets (group_id) where group_id is not null;
create index on budgets (consumer_id) where consumer_id is not null;
create index on budgets (consent_id) where consent_id is not null;

-- The ledger's accounts that all of an organization's budgets share. They are in the currency $USD, which no
-- request can name, and are owned by the nil UUID.
create table budget_books (
  organization_id uuid primary key references organizations on delete cascade,
  outside_account_id uuid not null,
  spent_account_id uuid not null,
  overrun_account_id uuid not null
);

create function open_dollar_account(organization uuid, account uuid, title text, is_outside boolean default false) returns void
language sql as $$
  insert into accounts (id, organization_id, name, currency, decimals, owner_user_id)
  values (account, organization, title, '$USD', 9, case when not is_outside then '00000000-0000-0000-0000-000000000000'::uuid end)
$$;

create function open_budget_book() returns trigger language plpgsql as $$
declare
  book budget_books;
begin
  insert into budget_books values (new.organization_id, new_id(), new_id(), new_id()) on conflict do nothing returning * into book;
  if found then
    insert into currencies (id, organization_id, code, decimals, name, is_asset) values (new_id(), new.organization_id, '$USD', 9, 'Budgets', false);
    perform open_dollar_account(new.organization_id, book.outside_account_id, 'Outside', true);
    perform open_dollar_account(new.organization_id, book.spent_account_id, 'Spent');
    perform open_dollar_account(new.organization_id, book.overrun_account_id, 'Overrun');
  end if;
  return null;
end $$;

create trigger open_book after insert on budgets for each row execute function open_budget_book();

create function add_consent_budget() returns trigger language plpgsql as $$
begin
  insert into budgets (id, organization_id, name, scope, consent_id, period, limit_usd, by_system_admin)
  values (new.id, new.organization_id, '', 'consent', new.id, 'total', new.spend_limit_usd, false);
  return null;
end $$;

create trigger add_budget after insert on consents for each row when (new.spend_limit_usd is not null) execute function add_consent_budget();

create function period_start(period text) returns timestamptz language sql stable as $$
  select case when period = 'total' then 'epoch' else date_trunc(period, now(), 'UTC') end
$$;

create function period_end(period text) returns timestamptz language sql stable as $$
  select case when period <> 'total' then (date_trunc(period, now() at time zone 'UTC') + ('1 ' || period)::interval) at time zone 'UTC' end
$$;

-- Its id is its account's. It outlives its budget, since calls may still hold some of it; and with no foreign key
-- to that, deleting a budget waits for no call.
create table budget_periods (
  id uuid primary key,
  organization_id uuid not null,
  budget_id uuid not null,
  -- Whose it is: for a budget of each user the user, and otherwise the budget's subject.
  holder_id uuid not null,
  starts_at timestamptz not null,
  -- What has been deposited: the highest that the limit has been when the account ran short.
  funded numeric(27, 9) not null default 0,
  spent numeric(27, 9) not null default 0,
  alerted_percent integer not null default 0,
  unique (budget_id, holder_id, starts_at),
  foreign key (organization_id, id) references accounts (organization_id, id) on delete cascade deferrable initially deferred
) with (fillfactor = 70);

-- One attempt. It names who it was for without foreign keys, since it outlives them.
create table usage_records (
  id uuid not null,
  organization_id uuid not null references organizations on delete cascade,
  request_id text not null,
  purpose text not null,
  provider text not null,
  model text not null,
  model_config_id uuid,
  own_key boolean not null,
  is_fallback boolean not null,
  user_id uuid not null,
  effective_user_id uuid not null,
  consumer_id uuid not null,
  consent_id uuid,
  group_id uuid,
  app_id uuid,
  -- Until it ends, these and the cost are its worst case.
  input_tokens bigint not null,
  output_tokens bigint not null,
  cost numeric(27, 9) check (cost >= 0),
  cached_input_tokens bigint not null default 0,
  cache_write_tokens bigint not null default 0,
  reasoning_tokens bigint not null default 0,
  outcome text not null default 'running' check (outcome in ('running', 'succeeded', 'failed', 'cancelled', 'lost')),
  error_reason text not null default '',
  is_estimated boolean not null default true,
  is_overrun boolean not null default false,
  latency_ms integer not null default 0,
  -- A hold for each period. A hold of nothing is null.
  period_ids uuid[] not null,
  hold_ids uuid[] not null,
  created_at timestamptz not null default now(),
  -- Its node puts this off while it runs.
  lost_at timestamptz check ((lost_at is null) = (outcome <> 'running')),
  primary key (organization_id, id)
);

create index on usage_records (organization_id, created_at);
create index on usage_records (effective_user_id, id);
create index on usage_records (lost_at) where lost_at is not null;

create function draft_entry(purpose text, amount numeric, from_account uuid, to_account uuid, hold uuid default null) returns json
language sql as $$
  select json_build_object('id', new_id(), 'purpose', purpose, 'amount', amount::numeric(27, 9),
    'from_account_id', from_account, 'to_account_id', to_account, 'hold_id', hold, 'description', '')
$$;

-- A budget that refuses a call of an ordinary size for good counts as used up, since spending hardly ever reaches it.
create function describe_shortfall(budget budgets, period budget_periods, held numeric, needed numeric) returns json language sql stable as $$
  select json_build_object('id', budget.id, 'name', budget.name, 'scope', budget.scope, 'period_id', period.id,
    'limit', budget.limit_usd::text, 'spent', period.spent::text, 'held', held::numeric(27, 9)::text,
    'needed', needed::numeric(27, 9)::text, 'resets_at', period_end(budget.period),
    'is_only_held', period.spent + needed <= budget.limit_usd,
    'needs_alert', period.alerted_percent < 100 and period.spent + needed > budget.limit_usd and needed <= 0.2 * budget.limit_usd)
$$;

-- Holds an attempt's worst case in every budget that applies, and records it; or does neither, and gives the refusal.
-- The output limit is lowered, as far as `least_output`, to fit what is unspent. Other calls' holds do not lower it,
-- since a retry is better than a stump. Costs are null for an unknown price.
create function begin_attempt(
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
        attempt.consumer_id, attempt.app_id, attempt.consent_id]))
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
      insert into budget_periods (id, organization_id, budget_id, holder_id, starts_at)
      values (new_id(), budget.organization_id, budget.id, holder, period_start(budget.period)) returning * into period;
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
    user_id, effective_user_id, consumer_id, consent_id, group_id, app_id, input_tokens, output_tokens, cost, period_ids, hold_ids, lost_at)
  values (attempt.id, attempt.organization_id, attempt.request_id, attempt.purpose, attempt.provider, attempt.model,
    attempt.model_config_id, attempt.own_key, attempt.is_fallback, attempt.user_id, attempt.effective_user_id, attempt.consumer_id,
    attempt.consent_id, attempt.group_id, attempt.app_id, attempt.input_tokens, output_limit, attempt.cost, attempt.period_ids,
    attempt.hold_ids, clock_timestamp() + make_interval(secs => lease_seconds));
end $$;

-- Captures what an attempt has cost and releases the rest, unless it has ended already. What `ending` leaves out
-- stays at the worst case. Gives the periods that have passed a mark which nobody has been told of.
create function end_attempt(organization uuid, attempt_id uuid, ending json) returns table (period_id uuid, percent integer)
language plpgsql set plan_cache_mode = force_generic_plan set enable_seqscan = off as $$
declare
  attempt usage_records;
  held numeric;
  book budget_books;
  period budget_periods;
  captured numeric;
  drafts json[] := '{}';
  account_ids uuid[];
begin
  select * into attempt from usage_records where organization_id = organization and id = attempt_id for no key update;
  if attempt.outcome is distinct from 'running' then
    return;
  end if;
  held := attempt.cost;
  attempt := json_populate_record(attempt, ending);
  -- No guess goes past the worst case.
  if attempt.is_estimated then
    attempt.cost := least(attempt.cost, held);
  end if;
  captured := least(attempt.cost, held);
  attempt.is_overrun := cardinality(attempt.period_ids) > 0 and attempt.cost > held;
  update usage_records set
    (outcome, error_reason, input_tokens, output_tokens, cached_input_tokens, cache_write_tokens, reasoning_tokens,
      cost, is_estimated, is_overrun, latency_ms, lost_at)
    = (attempt.outcome, attempt.error_reason, attempt.input_tokens, attempt.output_tokens, attempt.cached_input_tokens,
      attempt.cache_write_tokens, attempt.reasoning_tokens, attempt.cost, attempt.is_estimated, attempt.is_overrun, attempt.latency_ms, null)
  where organization_id = organization and id = attempt_id;
  if cardinality(attempt.period_ids) = 0 then
    return;
  end if;

  select * into book from budget_books where organization_id = organization;
  account_ids := attempt.period_ids || book.spent_account_id;
  for at in 1 .. cardinality(attempt.period_ids) loop
    update budget_periods set spent = spent + attempt.cost where id = attempt.period_ids[at] returning * into period;
    if captured > 0 then
      drafts := drafts || draft_entry('capture', captured, period.id, book.spent_account_id, attempt.hold_ids[at]);
    end if;
    if held > captured then
      drafts := drafts || draft_entry('release', held - captured, period.id, period.id, attempt.hold_ids[at]);
    end if;
    if attempt.is_overrun then
      account_ids := account_ids || book.outside_account_id || book.overrun_account_id;
      drafts := drafts || draft_entry('deposit', attempt.cost - held, book.outside_account_id, book.overrun_account_id)
        || draft_entry('transfer', attempt.cost - held, book.overrun_account_id, book.spent_account_id);
    end if;
    period_id := period.id;
    select case when period.spent >= limit_usd then 100 when period.spent >= 0.8 * limit_usd then 80 end into percent
    from budgets where id = period.budget_id;
    if percent > period.alerted_percent and attempt.cost > 0 then
      return next;
    end if;
  end loop;
  perform post_entries(organization, attempt.user_id, attempt.effective_user_id, null, attempt.hold_ids, account_ids, to_json(drafts));
end $$;

-- The only way to the two functions above. Its lock has an organization's steps run one by one, on all nodes.
create function run_attempt_steps(organization uuid, steps json) returns json language plpgsql as $$
declare
  step record;
  results json[] := '{}';
begin
  perform pg_advisory_xact_lock(hashtextextended('attempts/' || organization, 0));
  for step in select * from json_to_recordset(steps) as s (attempt usage_records, api_key_id uuid, input_cost numeric,
    output_token_cost numeric, least_output bigint, lease_seconds integer, id uuid, ending json)
  loop
    if step.id is null then
      results := results || to_json(begin_attempt(step.attempt, step.api_key_id, step.input_cost, step.output_token_cost,
        step.least_output, step.lease_seconds));
    else
      results := results || (select coalesce(json_agg(mark), '[]') from end_attempt(organization, step.id, step.ending) mark);
    end if;
  end loop;
  return to_json(results);
end $$;
