alter table organizations add column external_id text constraint organizations_external_id_unique unique;

-- Whoever proves an address in one of these joins the organization when they sign up.
create table email_domains (
  domain text constraint email_domains_unique primary key,
  organization_id uuid not null references organizations on delete cascade
);

create index on email_domains (organization_id);

alter table users
  add column username text constraint users_username_unique unique,
  add column email_verified boolean not null default false,
  -- Newest first: the password, then those before it.
  add column password_hashes text[] not null default '{}',
  -- Someone other than the owner of the address may be able to sign in: an organization's admin set the
  -- password, or a provider made the account without vouching for the address.
  add column in_custody boolean not null default false,
  add check (not is_service_account or (username is null and password_hashes = '{}'));

alter table memberships
  add column deactivated boolean not null default false,
  -- The organization's own admin or provider made the account. The owner of the address was never asked.
  add column imposed boolean not null default false,
  -- Logins from before this do not work in the organization.
  add column logins_ended_at timestamptz,
  -- An address that the organization's own provider or admin has vouched for. It counts there alone.
  add column verified_email text;

-- Wrong passwords in a row. A name that has no account is counted too, so that it answers like one.
create table password_failures (
  subject text primary key,
  failures integer not null,
  -- The end of the lock, or else when the count is forgotten.
  expires_at timestamptz not null
);

create index on password_failures (expires_at);

-- Sign-ups whose address is not verified yet. They hold neither the address nor the username.
create table registrations (
  id uuid primary key,
  email text not null,
  username text,
  name text not null,
  password_hash text not null,
  created_at timestamptz not null default now(),
  expires_at timestamptz not null
);

create index on registrations (email);
create index on registrations (expires_at);

-- One-time links.
create table account_links (
  secret_hash text primary key,
  purpose text not null check (purpose in ('password', 'email', 'invitation')),
  -- Who was handed the link: the mailbox, a system admin, or an organization's admin.
  holder text not null check (holder in ('mailbox', 'operator', 'tenant')),
  user_id uuid references users on delete cascade,
  registration_id uuid references registrations on delete cascade,
  organization_id uuid,
  -- The address that an `email` link proves.
  email text,
  expires_at timestamptz not null,
  check (num_nonnulls(user_id, registration_id) = 1),
  check ((organization_id is not null) = (purpose = 'invitation' or holder = 'tenant')),
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade
);

create index on account_links (user_id);
create index on account_links (registration_id);
create index on account_links (expires_at);

-- Switches that a system admin has set, in place of the operator's defaults.
create table sign_in_methods (
  method text primary key,
  enabled boolean not null
);

create table identity_providers (
  id uuid primary key,
  -- Null for the system's own.
  organization_id uuid references organizations on delete cascade,
  name text not null,
  type text not null check (type in ('oidc', 'oauth2', 'jwt_issuer', 'gateway_login', 'dauth')),
  enabled boolean not null,
  -- A ProviderSettings message.
  settings jsonb not null,
  sealed_secret text,
  -- Each start updates it, until an admin edits it.
  from_environment boolean not null default false,
  created_at timestamptz not null default now(),
  constraint identity_providers_name_unique unique nulls not distinct (organization_id, name)
);

-- A token must lead to one provider. The system's goes before an organization's.
create unique index identity_providers_issuer_unique
  on identity_providers ((settings ->> 'issuer'), (settings ->> 'audience'), (organization_id is null))
  where type = 'jwt_issuer' and enabled;

-- An account, as a provider knows it.
create table identities (
  id uuid primary key,
  provider_id uuid not null references identity_providers on delete cascade,
  issuer text not null,
  subject text not null,
  user_id uuid not null references users on delete cascade,
  -- When the claims that were last applied were issued. An older token cannot undo them.
  claims_issued_at timestamptz not null,
  created_at timestamptz not null default now(),
  constraint identities_subject_unique unique (provider_id, issuer, subject)
);

create index on identities (user_id);

alter table consumers
  -- The consumer of the organization's logins.
  add column built_in boolean not null default false,
  -- For one that a gateway has made: `<provider id>/<app id>`.
  add column gateway_app text,
  add unique (organization_id, gateway_app);

create unique index on consumers (organization_id) where built_in;

-- Made with a confined credential, and no freer than that.
alter table api_keys add column confined boolean not null default false;

create table signing_keys (
  id text primary key,
  public_jwk jsonb not null,
  -- Only the key that signs has one.
  sealed_private_jwk text,
  -- When the last token that it signed has expired.
  expires_at timestamptz,
  created_at timestamptz not null default now(),
  check ((sealed_private_jwk is null) = (expires_at is not null))
);

create unique index on signing_keys ((true)) where expires_at is null;

create table logins (
  id uuid primary key,
  user_id uuid not null references users on delete cascade,
  method text not null,
  provider_id uuid references identity_providers on delete cascade,
  -- Where it works unless a call names another; if confined, the only place.
  organization_id uuid,
  confined boolean not null,
  -- Null for the built-in consumer.
  consumer_id uuid,
  cookie_hash text unique,
  -- Until an application has redeemed its one-time code.
  code_hash text unique,
  -- With it, a refresh token gives its one successor.
  refresh_salt bytea not null,
  created_at timestamptz not null default now(),
  expires_at timestamptz not null,
  check (organization_id is not null or (not confined and consumer_id is null)),
  foreign key (organization_id, user_id) references memberships (organization_id, user_id) on delete cascade,
  foreign key (organization_id, consumer_id) references consumers (organization_id, id) on delete cascade
);

create index on logins (user_id, id);
create index on logins (provider_id);
create index on logins (consumer_id);
create index on logins (expires_at);

create table refresh_tokens (
  secret_hash text primary key,
  login_id uuid not null references logins on delete cascade,
  used_at timestamptz,
  expires_at timestamptz not null
);

create index on refresh_tokens (login_id);
create index on refresh_tokens (expires_at);

-- Browsers that are away at a provider.
create table sign_in_states (
  -- Of the state together with the browser's cookie.
  secret_hash text primary key,
  provider_id uuid not null references identity_providers on delete cascade,
  return_url text not null,
  code_challenge text not null,
  -- Set if this login's owner is linking an identity rather than signing in.
  login_id uuid references logins on delete cascade,
  expires_at timestamptz not null
);

create index on sign_in_states (login_id);
create index on sign_in_states (expires_at);
