export { backupEndpoints } from './backups/handlers.js';
export { keepRetention } from './retention.js';
