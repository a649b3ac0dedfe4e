-- The rows of a database that a release with four migrations had written, by pg_dump.
-- Ana's key is mdt_zHsa9RHO4CBE405TARrYEVhWF2Q1-hdXKvjlWg5MDhk.
INSERT INTO public.announcement_clock (only_row, version) VALUES
	(true, 3);
INSERT INTO public.announcements (version, topics) VALUES
	(1, '{user/01a2abe4-4505-7249-abac-5f5c3be21486}'),
	(2, '{consumer/01a2abe4-450f-76dc-bd33-8ba85106486e}'),
	(3, '{user/01a2abe4-4505-7249-abac-5f5c3be21486}');
INSERT INTO public.organizations (id, name, suspended, created_at) VALUES
	('01a2abe4-446d-75df-8129-7b2f5b5c1f5e', 'Default', false, '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-44f3-775e-8f86-de724536cfe0', 'Test', false, '2026-12-25 06:29:53.524398+00');
INSERT INTO public.consumers (id, organization_id, name, description, restricted, created_at) VALUES
	('01a2abe4-4477-767e-a28f-10af58c0d507', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', 'admin', '', true, '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-450f-76dc-bd33-8ba85106486e', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'App', '', false, '2026-12-25 06:29:53.551728+00');
INSERT INTO public.users (id, is_service_account, email, is_system_admin, created_at) VALUES
	('01a2abe4-446e-7426-81dd-8273f76be65f', false, NULL, true, '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-4505-7249-abac-5f5c3be21486', false, 'ana@example.com', false, '2026-12-25 06:29:53.541432+00');
INSERT INTO public.memberships (id, organization_id, user_id, is_service_account, name, roles, invited, created_at) VALUES
	('01a2abe4-4471-750b-aab5-d610609027b7', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', '01a2abe4-446e-7426-81dd-8273f76be65f', false, 'Admin', '{admin}', false, '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-4506-773a-85c9-3c599506120e', '01a2abe4-44f3-775e-8f86-de724536cfe0', '01a2abe4-4505-7249-abac-5f5c3be21486', false, 'Ana', '{editor}', false, '2026-12-25 06:29:53.541432+00'),
	('01a2abe4-452a-7118-99db-a7e2fc971238', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', '01a2abe4-4505-7249-abac-5f5c3be21486', false, '', '{member}', true, '2026-12-25 06:29:53.577915+00');
INSERT INTO public.api_keys (id, organization_id, consumer_id, user_id, name, prefix, secret_hash, is_admin_key, created_at, expires_at, revoked_at) VALUES
	('01a2abe4-4479-712f-a80f-307ac0edd4a2', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', '01a2abe4-4477-767e-a28f-10af58c0d507', '01a2abe4-446e-7426-81dd-8273f76be65f', 'admin', '', '\x62e3eb92f34618ebe3cf379108e8b6e5a58b478336f9fee25fe07d5a9da53256', true, '2026-12-25 06:29:53.385949+00', NULL, NULL),
	('01a2abe4-4516-75ae-84cb-5f0b204ab77a', '01a2abe4-44f3-775e-8f86-de724536cfe0', '01a2abe4-450f-76dc-bd33-8ba85106486e', '01a2abe4-4505-7249-abac-5f5c3be21486', '', 'mdt_zHsa9R', '\x746c649f0a4f03cffd6c6b3b19ff7ae7f26ded6f4cea374bd2d2bed51ab6fdac', false, '2026-12-25 06:29:53.558662+00', NULL, NULL);
INSERT INTO public.audit_events (id, organization_id, action, resource, user_id, effective_user_id, consumer_id, request_id, address, details, created_at) VALUES
	('01a2abe4-4473-74e9-95ce-3447bb1af890', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', 'Initialize', 'organization/01a2abe4-446d-75df-8129-7b2f5b5c1f5e', NULL, NULL, NULL, '', '', '{"admin_user_id": "01a2abe4-446e-7426-81dd-8273f76be65f"}', '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-447a-72c7-b945-97f132be7b97', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', 'SetAdminKey', 'api_key/01a2abe4-4479-712f-a80f-307ac0edd4a2', NULL, NULL, NULL, '', '', '{}', '2026-12-25 06:29:53.385949+00'),
	('01a2abe4-44f5-70a8-9601-ba0560e1a0d0', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'CreateOrganization', 'organization/01a2abe4-44f3-775e-8f86-de724536cfe0', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', '2edcae1a-81e4-46c3-957d-dc738395935f', '127.0.0.1', '{"name": "Test"}', '2026-12-25 06:29:53.524398+00'),
	('01a2abe4-4508-76b0-8d68-828657d22e47', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'CreateUser', 'user/01a2abe4-4505-7249-abac-5f5c3be21486', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', '61e04fd6-decf-45e7-a893-df87cedbd5dd', '127.0.0.1', '{"name": "Ana", "email": "ana@example.com", "roles": ["editor"], "invited": false}', '2026-12-25 06:29:53.541432+00'),
	('01a2abe4-4510-75e3-8cee-1ad8d1c92ef1', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'CreateConsumer', 'consumer/01a2abe4-450f-76dc-bd33-8ba85106486e', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', '0c857900-fc67-45cb-8598-ce8caf25b646', '127.0.0.1', '{"name": "App", "restricted": false, "description": ""}', '2026-12-25 06:29:53.551728+00'),
	('01a2abe4-451b-7739-96ed-ce3cd2bfe2f1', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'CreateApiKey', 'api_key/01a2abe4-4516-75ae-84cb-5f0b204ab77a', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', 'd7fc88d0-146e-4945-8c27-9ffb12720ba6', '127.0.0.1', '{"name": "", "prefix": "mdt_zHsa9R", "user_id": "01a2abe4-4505-7249-abac-5f5c3be21486", "consumer_id": "01a2abe4-450f-76dc-bd33-8ba85106486e", "expire_time": null}', '2026-12-25 06:29:53.558662+00'),
	('01a2abe4-4523-77bc-a78e-45d4470c289d', '01a2abe4-44f3-775e-8f86-de724536cfe0', 'CreateRateLimit', 'rate_limit/01a2abe4-4520-7383-9f06-10b04025efa9', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', 'c2430357-2440-4641-9c73-34d1b4cabf5a', '127.0.0.1', '{"scope": "", "per_day": 1000, "end_time": null, "per_hour": 0, "per_week": 0, "per_month": 0, "per_minute": 0, "per_second": 0, "start_time": null, "consumer_id": "01a2abe4-450f-76dc-bd33-8ba85106486e"}', '2026-12-25 06:29:53.568844+00'),
	('01a2abe4-452d-72a0-a1c1-883036af842a', '01a2abe4-446d-75df-8129-7b2f5b5c1f5e', 'CreateUser', 'user/01a2abe4-4505-7249-abac-5f5c3be21486', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-446e-7426-81dd-8273f76be65f', '01a2abe4-4477-767e-a28f-10af58c0d507', 'ac758538-a13f-4af0-bb1a-d3782752f0e7', '127.0.0.1', '{"name": "", "email": "ana@example.com", "roles": ["member"], "invited": true}', '2026-12-25 06:29:53.577915+00');
INSERT INTO public.mandate_migrations (version, name, checksum, needs_version, applied_at) VALUES
	(1, '0001_announcements.sql', '6566dadb48b1dd0b2c1bd42b40b1b352c3c07204d5a2497ed2d5f1f8f5f0a726', 0, '2026-12-25 06:29:53.325231+00'),
	(2, '0002_identity.sql', 'dae454e6c45f2714331ed293b2bdde5c0f124da1b79f7d2c5f56be45be0b921d', 0, '2026-12-25 06:29:53.325231+00'),
	(3, '0003_audit.sql', '57f59f70e34f27866487f9521ce055751f7e529b4bdd05a3034a1e6620aea6c8', 0, '2026-12-25 06:29:53.325231+00'),
	(4, '0004_rate_limits.sql', '068d1bcfca7cafad00a5e05110d7edf7cdfd5116aace1c98e3dc77fde2df490a', 0, '2026-12-25 06:29:53.325231+00');
INSERT INTO public.rate_limits (id, organization_id, consumer_id, scope, per_second, per_minute, per_hour, per_day, per_week, per_month, starts_at, ends_at, created_at) VALUES
	('01a2abe4-4520-7383-9f06-10b04025efa9', '01a2abe4-44f3-775e-8f86-de724536cfe0', '01a2abe4-450f-76dc-bd33-8ba85106486e', '', 0, 0, 0, 1000, 0, 0, NULL, NULL, '2026-12-25 06:29:53.568844+00');
