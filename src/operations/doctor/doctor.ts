import { type Config, loadConfig } from '../../platform/config/config.js';
import { DataFolder } from '../../platform/data-folder.js';
import { ApiError, messageOf } from '../../platform/errors.js';
import { createLog } from '../../platform/log.js';
import type { Check, Finding } from './findings.js';
import { checkFolder, checkMail, checkPorts, checkSettings } from './node.js';
import { checkBlobs, checkDatabase, checkRedis, type Known } from './stores.js';

/** Checks a node's settings, and all that they name. It leaves nothing changed, and can run beside the node. */
export async function* diagnose(variables: NodeJS.ProcessEnv): AsyncGenerator<Finding> {
  let config: Config | undefined;
  yield* examine('Settings', (warn) => {
    const loaded = loadConfig(variables);
    config = loaded.config;
    return checkSettings(loaded)(warn);
  });
  if (!config) return;
  const [folder, log] = [new DataFolder(config.dataDir), createLog('silent')];
  const known: Known = {};
  const checks = {
    'Data folder': checkFolder(folder),
    Ports: checkPorts(config, folder),
    Database: checkDatabase(config, folder, log, known),
    Redis: checkRedis(config, log, known),
    Files: checkBlobs(config, folder, known),
    Mail: checkMail(config),
  };
  for (const [subject, check] of Object.entries(checks)) yield* examine(subject, check);
}

async function* examine(subject: string, check: Check): AsyncGenerator<Finding> {
  const warnings: Finding[] = [];
  try {
    const message = await check((text) => warnings.push({ subject, level: 'warning', message: text }));
    yield { subject, level: 'ok', message };
  } catch (error) {
    yield {
      subject,
      level: 'fault',
      message: messageOf(error instanceof ApiError ? (error.cause ?? error) : error),
    };
  }
  yield* warnings;
}
