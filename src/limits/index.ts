export { limitEndpoints } from './handlers.js';
export { RateLimiter } from './limiter.js';
