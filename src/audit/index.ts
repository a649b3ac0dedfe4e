export { recordCall, recordServerAction } from './events.js';
export { auditEndpoints } from './handlers.js';
