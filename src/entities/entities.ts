import type { Platform } from '../platform/platform.js';
import type { Validator } from './validation/validator.js';

/** The platform, and the part of this feature that keeps state. */
export interface Entities extends Platform {
  readonly validator: Validator;
}
