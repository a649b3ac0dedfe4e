export { signalEndpoints } from './handlers.js';
export { openSignals } from './signals.js';
