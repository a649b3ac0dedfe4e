export { eventOf, recordServerAction } from './events.js';
export { auditEndpoints, listEvents } from './handlers.js';
export { AuditLog } from './log.js';
