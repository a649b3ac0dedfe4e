-- An organization's files, as a whole. Whatever adds work for its job, or ends that job, locks this row.
create table libraries (
  organization_id uuid primary key references organizations on delete cascade,
  job_id text references jobs on delete set null,
  stored_bytes bigint not null default 0,
  -- For BM25.
  chunk_count bigint not null default 0,
  term_count bigint not null default 0,
  -- That chunks have been stemmed in.
  languages text[] not null default '{}',
  -- The model whose vectors all of its files have, if there is one.
  embedded_with text,
  -- An embedder that has failed is left alone until then.
  embed_after timestamptz
);

create index on libraries (job_id) where job_id is not null;

-- Readers and owners are no foreign keys: deleting the last reader must not open a file to everyone.
create table collections (
  id uuid primary key,
  organization_id uuid not null references organizations on delete cascade,
  name text not null,
  description text not null,
  language text not null,
  owner_user_id uuid,
  reader_user_ids uuid[] not null default '{}',
  reader_group_ids uuid[] not null default '{}',
  is_default boolean not null default false,
  attributes jsonb not null default '{}',
  created_at timestamptz not null default now(),
  unique (organization_id, id)
);

create unique index on collections (organization_id) where is_default;

create table rules (
  id uuid primary key,
  organization_id uuid not null,
  collection_id uuid not null,
  field_name text not null,
  pattern text not null,
  query_pattern text not null,
  scope text not null check (scope in ('full', 'header', 'filename')),
  level text not null check (level in ('document', 'chunk')),
  priority integer not null,
  chunk_boundary boolean not null,
  created_at timestamptz not null default now(),
  foreign key (organization_id, collection_id) references collections (organization_id, id) on delete cascade
);

create index on rules (organization_id, collection_id);

-- The chunks of one reading of a file. They are written and deleted a few at a time, and shown all at once.
create table editions (
  id bigint generated always as identity primary key,
  organization_id uuid not null references organizations on delete cascade,
  is_discarded boolean not null default false,
  unique (organization_id, id)
);

create index on editions (organization_id) where is_discarded;

create table files (
  id uuid primary key,
  organization_id uuid not null,
  collection_id uuid not null,
  filename text not null,
  description text not null,
  type text not null default '',
  size_bytes integer not null,
  sha256 text not null,
  blob_key text not null,
  external_id text,
  origin_type text not null,
  origin_id text not null,
  origin_version text not null,
  owner_user_id uuid not null,
  reader_user_ids uuid[] not null,
  reader_group_ids uuid[] not null,
  attributes jsonb not null default '{}',
  -- Whom its embedding is charged to. A consent pays only for the first.
  payer jsonb not null,
  status text not null default 'uploaded' check (status in ('uploaded', 'processing', 'completed', 'failed')),
  failure_message text not null default '',
  -- How often its processing has begun without an end.
  start_count integer not null default 0,
  -- Its processing or its embedding has been put off until then.
  retry_at timestamptz,
  -- What search sees, and what is being written. Processing ends with nothing if the second is taken from it.
  edition_id bigint unique,
  next_edition_id bigint unique check ((next_edition_id is not null) = (status = 'processing')),
  chunk_count integer not null default 0,
  page_count integer not null default 0,
  warnings text[] not null default '{}',
  metadata jsonb not null default '{}',
  embedded_with text,
  created_at timestamptz not null default now(),
  processed_at timestamptz,
  unique (organization_id, id),
  constraint files_collection_exists foreign key (organization_id, collection_id) references collections (organization_id, id),
  foreign key (organization_id, edition_id) references editions (organization_id, id),
  foreign key (organization_id, next_edition_id) references editions (organization_id, id)
);

-- By a hash, since an index holds no long text.
create unique index on files (collection_id, md5(external_id)) where external_id is not null;
create index on files (collection_id, sha256);
create index on files (organization_id, id) where status in ('uploaded', 'processing');

-- Originals that are to be deleted: those of no file, and those whose upload may never commit.
create table discarded_blobs (
  key text primary key,
  discard_at timestamptz not null default now()
);

create index on discarded_blobs (discard_at);

create function discard_unused() returns trigger language plpgsql as $$
begin
  update editions set is_discarded = true where id in (old.edition_id, old.next_edition_id)
    and id is distinct from new.edition_id and id is distinct from new.next_edition_id;
  if old.blob_key is distinct from new.blob_key then
    insert into discarded_blobs values (old.blob_key);
  end if;
  return null;
end $$;

create trigger discard_unused after delete or update of edition_id, next_edition_id, blob_key on files
  for each row execute function discard_unused();

create table chunks (
  -- Its edition's id, shifted left by 20 bits, and its position.
  id bigint primary key,
  organization_id uuid not null references organizations on delete cascade,
  text text not null,
  -- What parts it from the chunk before, in the file's text.
  gap text not null,
  -- How much of its start, in UTF-16 units, repeats a table's header.
  repeated_length integer not null,
  page integer not null,
  heading text not null,
  -- Its file's fields too.
  metadata jsonb not null,
  -- The way to its postings, and the sum of their frequencies.
  terms text[] not null,
  term_count integer not null
);

create index on chunks using gin (metadata jsonb_path_ops) where metadata <> '{}';

-- A hundred rows for a chunk, so it has no foreign key. They are deleted with their chunk.
create table postings (
  organization_id uuid not null,
  chunk_id bigint not null,
  frequency smallint not null,
  chunk_length smallint not null,
  term text collate "C" not null,
  primary key (organization_id, term, chunk_id) include (frequency, chunk_length)
) with (autovacuum_vacuum_insert_scale_factor = 0.02);

-- Each value that an edition's chunks have.
create table field_values (
  organization_id uuid not null,
  edition_id bigint not null,
  field_name text collate "C" not null,
  value text collate "C" not null,
  primary key (edition_id, field_name, value),
  foreign key (organization_id, edition_id) references editions (organization_id, id) on delete cascade
);

create index on field_values (organization_id, field_name, value);

-- A node calls this before it first needs the table. Only a superuser can install pgvector, and until one has, all but vectors works.
create function open_vectors() returns boolean language plpgsql as $$
begin
  perform pg_advisory_xact_lock(hashtextextended('vectors', 0));
  if to_regclass('vectors') is null then
    create extension if not exists vector;
    create table vectors (
      chunk_id bigint primary key references chunks on delete cascade,
      organization_id uuid not null,
      model text not null,
      -- Of the text that was embedded, so that a chunk that has not changed keeps its vector.
      digest uuid not null,
      -- Of length 1.
      embedding halfvec storage main not null
    );
    create index on vectors (organization_id, digest);
  end if;
  return true;
exception when insufficient_privilege or undefined_object or feature_not_supported or undefined_file then
  return false;
end $$;
