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
  resource text not null,
  expires_at timestamptz not null,
  primary key (organization_id, id)
);

create index on receipts (expires_at);
