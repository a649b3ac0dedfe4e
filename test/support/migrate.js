// Gives the stores that the environment names Mandate's schema and that of its jobs, and nothing else of a first start.
import { DBOS } from '@dbos-inc/dbos-sdk';
import { loadConfig } from '../../dist/src/platform/config/config.js';
import { DataFolder } from '../../dist/src/platform/data-folder.js';
import { openDatabase } from '../../dist/src/platform/database/database.js';
import { launchEngine } from '../../dist/src/platform/jobs/engine.js';
import { createLog } from '../../dist/src/platform/log.js';

const { config } = loadConfig(process.env);
const log = createLog('warn');
const { pool, close } = await openDatabase(config.database, new DataFolder(config.dataDir), log);
await launchEngine(pool, 'template', [], log);
await DBOS.shutdown();
await close();
