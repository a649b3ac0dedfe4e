export { limitEndpoints } from './handlers.js';
export { RateLimiter } from './limiter.js';
export { hasRateLimit } from './records.js';
