import type { Platform } from '../platform/platform.js';
import type { Endpoint } from '../rpc/endpoint.js';
import { recordEndpoints } from './records/handlers.js';
import { typeEndpoints } from './types/handlers.js';
import type { Validator } from './validation/validator.js';

export { entityResourceTypes } from './resources.js';
export { Validator } from './validation/validator.js';

export function entityEndpoints(platform: Platform, validator: Validator): Endpoint[] {
  const entities = { ...platform, validator };
  return [...typeEndpoints(entities), ...recordEndpoints(entities)];
}
