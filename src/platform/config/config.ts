import { createSecureContext } from 'node:tls';
import { defaultDataFolder } from '../data-folder.js';
import { messageOf, StartError } from '../errors.js';
import { readAgents } from './agents.js';
import { readS3 } from './blobs.js';
import { readDocuments } from './documents.js';
import { Environment } from './environment.js';
import { readKnowledge } from './knowledge.js';
import { readModels } from './models.js';
import * as parse from './parsers.js';
import { readPlugins } from './plugins.js';
import { readRedis } from './redis.js';
import { readMail, readSignIn } from './sign-in.js';
import { readSources } from './sources.js';
import { readWorkflows } from './workflows.js';

const KiB = 1024;
const MiB = 1024 * KiB;
const port = parse.integer(0, 65_535);
const days = parse.integer(0, 36_500);
const callLimit = parse.integer(-1, 1e12);
/** At least what the largest upload takes. */
const uploadMemory = parse.integer(60 * MiB, 2 ** 40);

/** Set for the command line's sake, and so no typing mistake. */
const clientVariables = [
  'MANDATE_URL',
  'MANDATE_GRPC_ADDRESS',
  'MANDATE_API_KEY',
  'MANDATE_ORG_ID',
  'MANDATE_CONSENT_ID',
];

export type Config = ReturnType<typeof readSettings>;

/** Reads every setting, or throws one error that names every mistake. */
export function loadConfig(variables: NodeJS.ProcessEnv) {
  const env = new Environment(variables);
  const config = readSettings(env);
  if (env.mistakes.length > 0) {
    throw new StartError(['The settings have mistakes:', ...env.mistakes].join('\n  '));
  }
  // No reason to refuse: Kubernetes sets such names itself, and so may a later release's deployment.
  const unknown = Object.keys(variables).filter(
    (name) => name.startsWith('MANDATE_') && !env.names.has(name) && !clientVariables.includes(name),
  );
  return { config, known: [...env.names], unknown };
}

function readSettings(env: Environment) {
  return {
    dataDir: env.read('MANDATE_DATA_DIR', parse.text, defaultDataFolder),
    adminKey: env.optional('MANDATE_ADMIN_KEY', parse.secret(32)),
    encryptionKeys: env.secret('MANDATE_ENCRYPTION_KEYS', parse.encryptionKeys) ?? [],
    outboundAllow: env.read('MANDATE_OUTBOUND_ALLOW', parse.listOf(parse.hostAndPort), []),
    logLevel: env.read('MANDATE_LOG_LEVEL', parse.oneOf('debug', 'info', 'warn', 'error'), 'info'),
    database: {
      url: env.optional('DATABASE_URL', parse.storeUrl('postgres', 'postgresql')),
      poolSize: env.read('MANDATE_DATABASE_POOL_SIZE', parse.integer(2, 1000), 10),
    },
    redis: readRedis(env),
    s3: readS3(env),
    server: readServer(env),
    uploads: {
      maxBytes: env.read('MANDATE_UPLOAD_MEMORY_BYTES', uploadMemory, 512 * MiB),
      maxOrganizationBytes: env.read('MANDATE_ORGANIZATION_UPLOAD_MEMORY_BYTES', uploadMemory, 256 * MiB),
    },
    load: {
      maxCalls: env.read('MANDATE_CALLS_AT_ONCE', parse.integer(10, 1_000_000), 2000),
      maxWaitMs: 1000 * env.read('MANDATE_CALL_WAIT_SECONDS', parse.integer(1, 3600), 2),
      maxRequestBytes: env.read('MANDATE_REQUEST_MEMORY_BYTES', parse.integer(16 * MiB, 2 ** 40), 256 * MiB),
    },
    /** In days. 0 is for ever. */
    retention: {
      audit: env.read('MANDATE_AUDIT_RETENTION_DAYS', days, 0),
      usage: env.read('MANDATE_USAGE_RETENTION_DAYS', days, 0),
      conversations: env.read('MANDATE_CONVERSATION_RETENTION_DAYS', days, 0),
    },
    traces: {
      url: env.optional('MANDATE_TRACES_URL', parse.webUrl),
      percent: env.read('MANDATE_TRACES_PERCENT', parse.integer(0, 100), 100),
    },
    jobs: {
      maxQueued: env.read('MANDATE_ORGANIZATION_JOBS', parse.integer(1, 1_000_000), 10_000),
      takeoverMs: 1000 * env.read('MANDATE_JOB_TAKEOVER_SECONDS', parse.integer(1, 3600), 15),
    },
    mail: readMail(env),
    signIn: readSignIn(env),
    signals: readSignals(env),
    limits: readLimits(env),
    maxOrganizationRecordBytes: env.read(
      'MANDATE_ORGANIZATION_RECORD_BYTES',
      parse.integer(KiB, 2 ** 50),
      1024 * MiB,
    ),
    idempotency: {
      keepSeconds: env.read('MANDATE_IDEMPOTENCY_SECONDS', parse.integer(1, 30 * 86_400), 86_400),
      maxOrganizationBytes: env.read(
        'MANDATE_ORGANIZATION_ANSWER_BYTES',
        parse.integer(KiB, 2 ** 50),
        1024 * MiB,
      ),
    },
    models: readModels(env),
    knowledge: readKnowledge(env),
    sources: readSources(env),
    documents: readDocuments(env),
    agents: readAgents(env),
    workflows: readWorkflows(env),
    plugins: readPlugins(env),
    webUi: readWebUi(env),
  };
}

function readServer(env: Environment) {
  const httpPort = env.read('MANDATE_HTTP_PORT', port, 8080);
  const grpcPort = env.read('MANDATE_GRPC_PORT', port, 50_051);
  env.require(
    httpPort === 0 || httpPort !== grpcPort,
    `MANDATE_HTTP_PORT and MANDATE_GRPC_PORT are both ${httpPort}; they must differ.`,
  );
  return {
    host: env.read('MANDATE_HOST', parse.host, '127.0.0.1'),
    httpPort,
    grpcPort,
    publicUrl: env.optional('MANDATE_PUBLIC_URL', parse.webUrl),
    tls: readTls(env),
    corsOrigins: env.read('MANDATE_CORS_ORIGINS', parse.listOf(parse.origin), []),
    trustedProxies: env.read('MANDATE_TRUSTED_PROXIES', parse.listOf(parse.addressRange), []),
    keepaliveMs: 1000 * env.read('MANDATE_KEEPALIVE_SECONDS', parse.integer(1, 30), 15),
    stallTimeoutMs: 1000 * env.read('MANDATE_STALL_TIMEOUT_SECONDS', parse.integer(1, 3600), 60),
    stopTimeoutMs: 1000 * env.read('MANDATE_STOP_TIMEOUT_SECONDS', parse.integer(0, 3600), 10),
  };
}

function readTls(env: Environment) {
  const cert = env.optional('MANDATE_TLS_CERT_FILE', parse.fileContent);
  const key = env.optional('MANDATE_TLS_KEY_FILE', parse.fileContent);
  env.require(
    env.isSet('MANDATE_TLS_CERT_FILE') === env.isSet('MANDATE_TLS_KEY_FILE'),
    'MANDATE_TLS_CERT_FILE and MANDATE_TLS_KEY_FILE go together; set both or neither.',
  );
  if (!cert || !key) return undefined;
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    env.mistakes.push(
      `MANDATE_TLS_CERT_FILE and MANDATE_TLS_KEY_FILE must be a PEM certificate and its key: ${messageOf(error)}.`,
    );
  }
  return { cert, key };
}

function readSignals(env: Environment) {
  const bytes = parse.integer(KiB, 2 ** 40);
  const signals = {
    maxPayloadBytes: env.read('MANDATE_SIGNAL_PAYLOAD_BYTES', parse.integer(1, 2 * MiB), 64 * KiB),
    maxChannelMessages: env.read('MANDATE_SIGNAL_CHANNEL_MESSAGES', parse.integer(1, 1_000_000), 1000),
    maxChannelBytes: env.read('MANDATE_SIGNAL_CHANNEL_BYTES', bytes, 8 * MiB),
    channelTtlMs: 1000 * env.read('MANDATE_SIGNAL_TTL_SECONDS', parse.integer(1, 21 * 86_400), 3600),
    maxBacklogBytes: env.read('MANDATE_SIGNAL_BACKLOG_BYTES', bytes, 16 * MiB),
    receiptTtlMs: 1000 * env.read('MANDATE_SIGNAL_IDEMPOTENCY_SECONDS', parse.integer(1, 86_400), 300),
    maxOrganizationReceipts: env.read(
      'MANDATE_ORGANIZATION_SIGNAL_KEYS',
      parse.integer(1, 10_000_000),
      500_000,
    ),
    // ListChannels has no paging, and 20,000 of the longest names just fit a reply.
    maxOrganizationChannels: env.read('MANDATE_ORGANIZATION_CHANNELS', parse.integer(1, 20_000), 10_000),
    maxOrganizationBytes: env.read('MANDATE_ORGANIZATION_SIGNAL_BYTES', bytes, 256 * MiB),
    maxOrganizationStreams: env.read('MANDATE_ORGANIZATION_STREAMS', parse.integer(1, 1_000_000), 20_000),
  };
  env.require(
    signals.maxPayloadBytes <= signals.maxChannelBytes,
    'MANDATE_SIGNAL_PAYLOAD_BYTES is larger than MANDATE_SIGNAL_CHANNEL_BYTES; a channel must hold one message.',
  );
  return signals;
}

/** `MANDATE_WEBUI_LOGO_URL` is the property `webui_logo_url`. */
function readWebUi(env: Environment): ReadonlyMap<string, string> {
  const properties = env.present('MANDATE_WEBUI_').flatMap((name) => {
    const value = env.optional(name, parse.matching(/^.{0,2000}$/su, 'at most 2,000 characters'));
    return value === undefined ? [] : [[name.slice('MANDATE_'.length).toLowerCase(), value] as const];
  });
  env.require(
    properties.length <= 100,
    'There are more than 100 MANDATE_WEBUI_ variables, which is the limit.',
  );
  return new Map(properties);
}

function readLimits(env: Environment) {
  return {
    enabled: env.read('MANDATE_RATE_LIMITS', parse.onOrOff, true),
    defaults: {
      second: env.read('MANDATE_RATE_LIMIT_PER_SECOND', callLimit, -1),
      minute: env.read('MANDATE_RATE_LIMIT_PER_MINUTE', callLimit, -1),
      hour: env.read('MANDATE_RATE_LIMIT_PER_HOUR', callLimit, -1),
      day: env.read('MANDATE_RATE_LIMIT_PER_DAY', callLimit, -1),
      week: env.read('MANDATE_RATE_LIMIT_PER_WEEK', callLimit, -1),
      month: env.read('MANDATE_RATE_LIMIT_PER_MONTH', callLimit, -1),
    },
    anonymousPerHour: env.read('MANDATE_RATE_LIMIT_ANONYMOUS_PER_HOUR', callLimit, 1000),
    organizationPerSecond: env.read('MANDATE_ORGANIZATION_CALLS_PER_SECOND', callLimit, 50_000),
  };
}
