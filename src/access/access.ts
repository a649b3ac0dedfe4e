import type { AuditLog } from '../audit/index.js';
import type { SigningKeys } from '../identity/index.js';
import type { Platform } from '../platform/platform.js';
import type { ResourceTypes } from '../rpc/authorization/resource.js';
import type { MoneyRules } from './consents/money.js';
import type { PolicyEngine } from './policies/engine.js';

/** The platform, and what this feature needs of others. */
export interface Access extends Platform {
  readonly engine: PolicyEngine;
  readonly resourceTypes: ResourceTypes;
  readonly moneyRules: MoneyRules;
  readonly auditLog: AuditLog;
  readonly signingKeys: SigningKeys;
}
