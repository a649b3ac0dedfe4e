-- The answers to calls that had an idempotency key. They are short-lived and written with every such call,
-- so they have no foreign key.
create table receipts (
  organization_id uuid not null,
  -- A hash of the key with its consumer, user, consent and method.
  id text collate "C" not null,
  -- A keyed hash of the request.
  fingerprint text not null,
  -- Null if the reply held a secret.
  reply bytea,
  -- The size of a reply that is large enough to count against its organization's cap.
  large_bytes integer,
  resource text not null,
  expires_at timestamptz not null,
  primary key (organization_id, id)
);

create index on receipts (expires_at);
create index on receipts (organization_id, expires_at) include (large_bytes) where large_bytes is not null;

-- Begins the transaction of a call with a key. It waits for a duplicate on any node, and fails if one has committed.
create function claim_receipt(organization uuid, key text) returns void language plpgsql set enable_seqscan = off as $$
declare
  expiry timestamptz;
begin
  perform pg_advisory_xact_lock(hashtextextended(key, 0));
  select expires_at into expiry from receipts where organization_id = organization and id = key;
  if expiry > now() then
    raise exception 'The key has an answer' using errcode = 'MDT02';
  elsif found then
    delete from receipts where organization_id = organization and id = key;
  end if;
end $$;
