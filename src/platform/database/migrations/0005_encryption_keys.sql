-- The keys that stored secrets may be sealed with. A start that lacks one of them is refused.
create table encryption_keys (
  id text primary key,
  fingerprint bytea not null,
  created_at timestamptz not null default now()
);
