import {
  accessEndpoints,
  accessResourceTypes,
  consentCredentials,
  PolicyEngine,
  requireDelegationsOf,
  Starters,
} from './access/index.js';
import { listPointNames, openAgents } from './agents/index.js';
import { AuditLog, auditEndpoints } from './audit/index.js';
import { documentResourceTypes, openDocuments } from './documents/index.js';
import { entityEndpoints, entityResourceTypes, Validator } from './entities/index.js';
import {
  type AdminKeySource,
  Directory,
  ensureAdmin,
  type IdentityFeature,
  identityResourceTypes,
  identitySecrets,
  offerFirstPassword,
  openIdentity,
} from './identity/index.js';
import { fileForm, knowledgeResourceTypes, openKnowledge } from './knowledge/index.js';
import { checkConsentTotals, ledgerResourceTypes, openLedger } from './ledger/index.js';
import { limitEndpoints, RateLimiter } from './limits/index.js';
import { mcpEndpoints, mcpRoute } from './mcp/index.js';
import { inheritModelLimit, openModels } from './models/index.js';
import { backupEndpoints, keepRetention } from './operations/index.js';
import { Cleanup } from './platform/cleanup.js';
import { loadConfig } from './platform/config/config.js';
import type { Addresses } from './platform/data-folder.js';
import { keepDeletingExpired } from './platform/database/expiry.js';
import { createLog, type Log } from './platform/log.js';
import { openPlatform, type Platform } from './platform/platform.js';
import { openPlugins } from './plugins/index.js';
import { LocalCalls } from './rpc/local.js';
import { Pipeline } from './rpc/pipeline.js';
import { startServer } from './rpc/server.js';
import { CallStatistics, planEndpoints, settingEndpoints, statisticsEndpoints } from './settings/index.js';
import { openSignals, signalEndpoints } from './signals/index.js';
import { connectionRoutes, openSources, sourceResourceTypes } from './sources/index.js';
import { Vault, vaultEndpoints, vaultResourceTypes } from './vault/index.js';
import { openWorkflows } from './workflows/index.js';

export { StartError } from './platform/errors.js';

const closingMs = 20_000;

/** A running node. */
export interface App {
  readonly addresses: Addresses;
  readonly adminKey: { readonly source: AdminKeySource; readonly path: string };
  /** Sets the admin's password. Only the first start has one. */
  readonly passwordLink: string | undefined;
  readonly log: Log;
  /** `stop` has hung if it takes longer. */
  readonly maxStopMs: number;
  stop(): Promise<void>;
}

/** Starts a node. A reason not to that the operator can mend is a `StartError`. */
export async function startApp(variables: NodeJS.ProcessEnv): Promise<App> {
  const { config, unknown } = loadConfig(variables);
  const log = createLog(config.logLevel);
  if (unknown.length > 0)
    log.warn({ names: unknown }, 'These variables are not settings, and have no effect');

  const cleanup = new Cleanup();
  try {
    const platform = await openPlatform(config, log, cleanup);
    const source = await ensureAdmin(platform);
    const identity = cleanup.add(
      await openIdentity(platform, consentCredentials(platform.db), requireDelegationsOf, inheritModelLimit),
    );
    const { pipeline, models, knowledge, sources, workflows } = buildPipeline(platform, identity, cleanup);
    cleanup.add(
      keepDeletingExpired(platform.db, log, [
        'consent_tokens',
        'receipts',
        'connection_states',
        'notifications',
        'conversations',
        'stored_responses',
      ]),
    );
    cleanup.add(keepRetention(platform));
    cleanup.add(await platform.jobs.start());
    cleanup.add(knowledge.start());
    cleanup.add(sources.start());
    cleanup.add(workflows.start());
    const { addresses } = cleanup.add(
      await startServer(
        pipeline,
        {
          ...identity.web,
          routes: [...identity.web.routes, ...connectionRoutes],
          vendorRoutes: [...models.routes, mcpRoute(platform)],
          forms: [fileForm],
        },
        platform,
      ),
    );
    const passwordLink = await offerFirstPassword(platform);
    platform.folder.writeAddresses(addresses);
    cleanup.add({ close: () => platform.folder.removeAddresses(addresses) });
    log.info({ http: addresses.httpUrl, grpc: addresses.grpcAddress }, 'Serving');
    return {
      addresses,
      adminKey: { source, path: platform.folder.adminKeyPath },
      passwordLink,
      log,
      // Calls, and then jobs, each get the timeout.
      maxStopMs: 2 * config.server.stopTimeoutMs + closingMs,
      stop: () => cleanup.close(),
    };
  } catch (error) {
    await cleanup.close();
    throw error;
  }
}

function buildPipeline(platform: Platform, identity: IdentityFeature, cleanup: Cleanup) {
  const { db, announcements } = platform;
  const auditLog = cleanup.add(new AuditLog(platform));
  const statistics = cleanup.add(new CallStatistics(platform));
  const engine = new PolicyEngine(platform);
  const resourceTypes = new Map([
    ...identityResourceTypes,
    ...accessResourceTypes,
    ...ledgerResourceTypes,
    ...vaultResourceTypes,
    ...knowledgeResourceTypes,
    ...sourceResourceTypes,
    ...documentResourceTypes,
    ...entityResourceTypes,
  ]);
  const limiter = new RateLimiter(platform);
  const signals = cleanup.add(openSignals(platform, new Directory(db, announcements)));
  const local = new LocalCalls();
  const vault = new Vault(platform, auditLog);
  const models = cleanup.add(
    openModels(platform, vault, signals.publisher, (call) => listPointNames(db, call)),
  );
  const knowledge = openKnowledge(platform, signals.publisher, models.findEmbedder);
  const starters = new Starters(platform, engine);
  const sources = openSources(platform, {
    vault,
    copies: knowledge.copies,
    announcer: signals.publisher,
    starters,
  });
  const documents = cleanup.add(
    openDocuments(platform, { copies: knowledge.copies, announcer: signals.publisher, engine }),
  );
  const validator = cleanup.add(new Validator());
  const plugins = cleanup.add(
    openPlugins(platform, { vault, validator, local, signingKeys: identity.signingKeys }),
  );
  const agents = cleanup.add(
    openAgents(platform, {
      gateway: models.gateway,
      toolbox: plugins.toolbox,
      announcer: signals.publisher,
      engine,
      local,
    }),
  );
  const workflows = openWorkflows(platform, {
    starters,
    staff: agents.staff,
    gateway: models.gateway,
    matcher: knowledge.matcher,
    validator,
    local,
    announcer: signals.publisher,
    slots: signals.slots,
  });
  const pipeline = new Pipeline(platform, {
    authenticator: engine.governing(identity.authenticator),
    limiter,
    resourceTypes,
    auditor: auditLog,
    onEnded: (call, durationMs, error) => statistics.count(call, durationMs, error),
    endpoints: [
      ...auditEndpoints(auditLog),
      ...settingEndpoints(platform),
      ...planEndpoints(db),
      ...statisticsEndpoints(statistics),
      ...identity.endpoints,
      ...accessEndpoints({
        ...platform,
        engine,
        resourceTypes,
        auditLog,
        moneyRules: checkConsentTotals,
        signingKeys: identity.signingKeys,
      }),
      ...limitEndpoints(platform, limiter),
      ...signalEndpoints(signals),
      ...cleanup.add(openLedger(platform)).endpoints,
      ...vaultEndpoints(vault, identitySecrets, sources.probes),
      ...models.endpoints,
      ...knowledge.endpoints,
      ...sources.endpoints,
      ...documents.endpoints,
      ...entityEndpoints(platform, validator),
      ...plugins.endpoints,
      ...agents.endpoints,
      ...workflows.endpoints,
      ...backupEndpoints(platform),
      ...mcpEndpoints({ db, toolbox: plugins.toolbox, local }),
    ],
  });
  local.bind(pipeline);
  return { pipeline, models, knowledge, sources, workflows };
}
