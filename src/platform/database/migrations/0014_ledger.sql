-- An organization's assets, and those of ISO 4217's currencies that it uses, with their decimals at that time.
create table currencies (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  code text not null,
  decimals integer not null check (decimals between 0 and 18),
  name text not null,
  is_asset boolean not null,
  created_at timestamptz not null default now(),
  constraint currencies_code_unique unique (organization_id, code),
  unique (organization_id, code, decimals)
);

-- Balances are running sums of the entries. The room on each page keeps their updates out of the indexes.
create table accounts (
  id uuid primary key,
  organization_id uuid not null,
  name text not null check (name <> ''),
  currency text not null,
  decimals integer not null,
  -- Null for the currency's outside account. No foreign key: money outlives a membership.
  owner_user_id uuid,
  available numeric not null default 0,
  held numeric not null default 0,
  line_count bigint not null default 0,
  attributes jsonb not null default '{}',
  created_at timestamptz not null default now(),
  constraint accounts_not_overdrawn check (held >= 0 and (available >= 0 or owner_user_id is null)),
  constraint accounts_not_overflowing check (available + held < 1e18),
  unique (organization_id, id),
  foreign key (organization_id, currency, decimals) references currencies (organization_id, code, decimals) on delete cascade
) with (fillfactor = 70);

-- The owner comes first, so that no plan takes this for finding an account by its id.
create index on accounts (owner_user_id, organization_id, id);
create unique index on accounts (organization_id, currency) where owner_user_id is null;

create table holds (
  id uuid not null,
  organization_id uuid not null,
  account_id uuid not null,
  amount numeric not null check (amount > 0),
  captured numeric not null default 0,
  released numeric not null default 0,
  is_open boolean not null generated always as (captured + released < amount) stored,
  description text not null,
  -- The consent that it was made under, which gets back what is released.
  consent_id uuid,
  created_at timestamptz not null,
  expires_at timestamptz,
  constraint holds_not_exceeded check (captured >= 0 and released >= 0 and captured + released <= amount),
  primary key (organization_id, id),
  foreign key (organization_id, account_id) references accounts (organization_id, id) on delete cascade
) with (fillfactor = 85);

create index on holds (account_id, id);
create index on holds (account_id, id) where is_open;
create index on holds (expires_at) where is_open and expires_at is not null;

-- A row is both sides of a double entry, so no entry can be out of balance. It has a numbered line in the
-- statement of each of its accounts, with the balances after it.
create table entries (
  id uuid primary key,
  organization_id uuid not null,
  purpose text not null,
  amount numeric not null check (amount > 0),
  from_account_id uuid not null,
  from_line bigint not null,
  from_available numeric not null,
  from_held numeric not null,
  to_account_id uuid not null,
  -- These three are null if both balances are one account's.
  to_line bigint,
  to_available numeric,
  to_held numeric,
  hold_id uuid,
  settlement_id uuid,
  description text not null,
  actor_user_id uuid,
  effective_user_id uuid,
  consent_id uuid,
  created_at timestamptz not null,
  check (purpose in ('deposit', 'withdrawal', 'transfer', 'hold', 'capture', 'release', 'expiry')),
  check ((hold_id is null) = (purpose in ('deposit', 'withdrawal', 'transfer'))),
  check ((from_account_id = to_account_id) = (purpose in ('hold', 'release', 'expiry'))),
  check ((from_account_id = to_account_id) = (to_line is null)),
  unique (from_account_id, from_line),
  unique (to_account_id, to_line),
  foreign key (organization_id, from_account_id) references accounts (organization_id, id) on delete cascade,
  foreign key (organization_id, to_account_id) references accounts (organization_id, id) on delete cascade,
  foreign key (organization_id, hold_id) references holds (organization_id, id) on delete cascade
);

create index on entries (hold_id) where hold_id is not null;
create index on entries (consent_id) where consent_id is not null;

-- Entries go only with their whole organization.
create function keep_entries() returns trigger language plpgsql as $$
begin
  if tg_op = 'DELETE' and not exists (select from organizations where id = old.organization_id) then
    return old;
  end if;
  raise exception 'The ledger is append-only' using errcode = 'restrict_violation';
end $$;

create trigger append_only before update or delete on entries for each row execute function keep_entries();
create trigger never_emptied before truncate on entries for each statement execute function keep_entries();

alter table consents add column account_ids uuid[] not null default '{}';

create table consent_totals (
  organization_id uuid not null,
  consent_id uuid not null,
  currency text not null,
  amount numeric not null check (amount > 0),
  used numeric not null,
  check (used between 0 and amount),
  primary key (consent_id, currency),
  foreign key (organization_id, consent_id) references consents (organization_id, id) on delete cascade
);

-- Ends `post_entries`, and says which entry, from 0, was refused, and what there was instead.
create function refuse_entry(reason text, entry_index integer, figure text) returns void language plpgsql as $$
begin
  raise exception '%', reason using errcode = 'MDT01', detail = entry_index || ' ' || figure;
end $$;

-- The one way in which money moves: all of the entries or none, in one round trip. It locks holds, then accounts,
-- then consents' totals, each in the order of their ids, so no two calls can deadlock. The tables' checks hold
-- without it; its own are there to name the cause. Its plans are made once, and must hold when small tables grow.
create function post_entries(
  organization uuid, actor uuid, effective_user uuid, consent uuid, hold_ids uuid[], account_ids uuid[], drafts json
) returns table (
  posted numeric, posted_at timestamptz,
  hold_captured numeric, hold_released numeric, hold_remaining numeric, hold_expires_at timestamptz
) language plpgsql set plan_cache_mode = force_generic_plan set enable_seqscan = off as $$
declare
  draft record;
  hold holds;
  source accounts;
  target accounts;
  consent_ids uuid[];
  entry_index integer := -1;
  is_from_held boolean;
begin
  if hold_ids <> '{}' then
    select array_agg(consent_id) filter (where consent_id is not null) into consent_ids from (
      select consent_id from holds where organization_id = organization and id = any(hold_ids) order by id for no key update) locked;
  end if;
  -- A lone account is locked by its update.
  if cardinality(account_ids) > 1 or consent is not null or consent_ids is not null then
    perform from accounts where organization_id = organization and id = any(account_ids) order by id for no key update;
  end if;
  if consent is not null or consent_ids is not null then
    perform from consent_totals where consent_id = any(consent_ids || consent) order by consent_id, currency for no key update;
  end if;

  for draft in select * from json_to_recordset(drafts) as d (
    id uuid, purpose text, amount numeric, from_account_id uuid, to_account_id uuid,
    hold_id uuid, settlement_id uuid, description text, ttl_seconds integer)
  loop
    entry_index := entry_index + 1;
    is_from_held := draft.purpose in ('capture', 'release', 'expiry');
    posted := draft.amount;
    hold := null;
    target := null;

    if is_from_held then
      select * into strict hold from holds where organization_id = organization and id = draft.hold_id and account_id = draft.from_account_id;
      if draft.purpose = 'capture' and hold.expires_at <= clock_timestamp() then
        perform refuse_entry('expired', entry_index, '');
      end if;
      posted := coalesce(posted, hold.amount - hold.captured - hold.released);
      if not hold.is_open or posted > hold.amount - hold.captured - hold.released then
        perform refuse_entry('remaining', entry_index, (hold.amount - hold.captured - hold.released)::text);
      end if;
      update holds set
        captured = captured + case when draft.purpose = 'capture' then posted else 0 end,
        released = released + case when draft.purpose = 'capture' then 0 else posted end
      where organization_id = organization and id = hold.id returning * into hold;
    end if;

    update accounts set
      available = available + case when not is_from_held then -posted when draft.purpose = 'capture' then 0 else posted end,
      held = held + case when is_from_held then -posted when draft.purpose = 'hold' then posted else 0 end,
      line_count = line_count + 1
    where organization_id = organization and id = draft.from_account_id and (is_from_held or available >= posted or owner_user_id is null)
    returning * into source;
    if not found then
      perform refuse_entry('available', entry_index, (select available::text from accounts where id = draft.from_account_id));
    end if;
    if draft.to_account_id <> draft.from_account_id then
      update accounts set available = available + posted, line_count = line_count + 1
      where organization_id = organization and id = draft.to_account_id and currency = source.currency returning * into strict target;
    end if;
    if scale(posted) <> source.decimals then
      raise exception 'The amount % does not have the decimals of %', posted, source.currency;
    end if;
    posted_at := clock_timestamp();

    if draft.purpose = 'hold' then
      insert into holds (id, organization_id, account_id, amount, description, consent_id, created_at, expires_at)
      values (draft.hold_id, organization, source.id, posted, draft.description, consent, posted_at,
        posted_at + make_interval(secs => draft.ttl_seconds))
      returning * into hold;
    end if;

    -- A consent pays for a hold when it makes it, and so not again for its capture.
    if draft.purpose in ('release', 'expiry') then
      if hold.consent_id is not null then
        update consent_totals set used = used - posted where consent_id = hold.consent_id and currency = source.currency;
      end if;
    elsif consent is not null and not (is_from_held and hold.consent_id is not distinct from consent) then
      update consent_totals set used = used + posted
      where consent_id = consent and currency = source.currency and used + posted <= amount;
      if not found then
        perform refuse_entry('total', entry_index,
          coalesce((select (amount - used)::text from consent_totals where consent_id = consent and currency = source.currency), '0'));
      end if;
    end if;

    insert into entries values (draft.id, organization, draft.purpose, posted,
      source.id, source.line_count, source.available, source.held,
      draft.to_account_id, target.line_count, target.available, target.held,
      draft.hold_id, draft.settlement_id, draft.description, actor, effective_user, consent, posted_at);
    hold_captured := hold.captured;
    hold_released := hold.released;
    hold_remaining := hold.amount - hold.captured - hold.released;
    hold_expires_at := hold.expires_at;
    return next;
  end loop;
end $$;
