export { signalEndpoints } from './handlers.js';
export type { Announcer } from './publish.js';
export { openSignals } from './signals.js';
export type { StreamSlots } from './streams/slots.js';
