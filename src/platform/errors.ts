import { Code } from '@connectrpc/connect';

/** Every reason that the API gives, and its code. Programs match on these: add, but never change. */
export const catalogue = {
  INVALID_FIELD: Code.InvalidArgument,
  INVALID_HEADER: Code.InvalidArgument,
  MALFORMED_REQUEST: Code.InvalidArgument,
  PAYLOAD_TOO_LARGE: Code.InvalidArgument,
  PASSWORD_WEAK: Code.InvalidArgument,
  PASSWORD_REUSED: Code.InvalidArgument,
  PROVIDER_TYPE_UNSUPPORTED: Code.InvalidArgument,
  CONDITION_INVALID: Code.InvalidArgument,
  SCHEMA_INVALID: Code.InvalidArgument,
  RECORD_INVALID: Code.InvalidArgument,
  SCHEMA_TOO_COSTLY: Code.InvalidArgument,
  IDEMPOTENCY_KEY_REUSED: Code.InvalidArgument,
  AMOUNT_MALFORMED: Code.InvalidArgument,
  AMOUNT_NOT_POSITIVE: Code.InvalidArgument,
  AMOUNT_TOO_PRECISE: Code.InvalidArgument,
  AMOUNT_TOO_LARGE: Code.InvalidArgument,
  CURRENCY_UNKNOWN: Code.InvalidArgument,
  CURRENCY_MISMATCH: Code.InvalidArgument,
  SAME_ACCOUNT: Code.InvalidArgument,
  OUTSIDE_ACCOUNT: Code.InvalidArgument,
  FRAMEWORK_UNSUPPORTED: Code.InvalidArgument,
  MODEL_REQUEST_REFUSED: Code.InvalidArgument,
  MODEL_INPUT_TOO_LONG: Code.InvalidArgument,
  PLUGIN_INVALID: Code.InvalidArgument,
  PLUGIN_TOO_LARGE: Code.InvalidArgument,
  TOOL_ARGUMENTS_INVALID: Code.InvalidArgument,
  RECIPE_INVALID: Code.InvalidArgument,

  CREDENTIAL_MISSING: Code.Unauthenticated,
  CREDENTIAL_INVALID: Code.Unauthenticated,
  CREDENTIAL_EXPIRED: Code.Unauthenticated,
  CREDENTIAL_REVOKED: Code.Unauthenticated,
  LOGIN_FAILED: Code.Unauthenticated,
  ACCOUNT_LOCKED: Code.Unauthenticated,
  LINK_INVALID: Code.Unauthenticated,
  SIGN_IN_STATE_INVALID: Code.Unauthenticated,
  PROVIDER_REFUSED: Code.Unauthenticated,
  ADDRESS_NOT_LISTED: Code.Unauthenticated,
  PASSWORD_LOGIN_DISABLED: Code.Unauthenticated,
  SINGLE_SIGN_ON_DISABLED: Code.Unauthenticated,
  DIRECT_LOGIN_DISABLED: Code.Unauthenticated,
  OUTSIDE_JWT_DISABLED: Code.Unauthenticated,
  GATEWAY_LOGIN_DISABLED: Code.Unauthenticated,
  DAUTH_DISABLED: Code.Unauthenticated,
  PROVIDER_DISABLED: Code.Unauthenticated,
  MEMBER_DEACTIVATED: Code.Unauthenticated,
  CONSENT_NOT_ACCEPTED: Code.Unauthenticated,
  CONSENT_REVOKED: Code.Unauthenticated,
  CONSENT_EXPIRED: Code.Unauthenticated,

  PERMISSION_MISSING: Code.PermissionDenied,
  ORGANIZATION_MISMATCH: Code.PermissionDenied,
  ORGANIZATION_SUSPENDED: Code.PermissionDenied,
  CHANNEL_RESERVED: Code.PermissionDenied,
  CROSS_SITE_REQUEST: Code.PermissionDenied,
  CREDENTIAL_CONFINED: Code.PermissionDenied,
  ACCOUNT_NOT_YOURS: Code.PermissionDenied,
  NOT_A_MEMBER: Code.PermissionDenied,
  SIGN_UP_CLOSED: Code.PermissionDenied,
  EMAIL_DOMAIN_REFUSED: Code.PermissionDenied,
  POLICY_DENIED: Code.PermissionDenied,
  MODEL_NOT_ALLOWED: Code.PermissionDenied,
  ORIGIN_REFUSED: Code.PermissionDenied,
  NOT_UNDER_CONSENT: Code.PermissionDenied,
  CREDENTIAL_NARROWED: Code.PermissionDenied,
  CONSUMER_KEY_REQUIRED: Code.PermissionDenied,
  RIGHT_NOT_YOURS: Code.PermissionDenied,
  OWN_ATTRIBUTES: Code.PermissionDenied,
  NOT_DELEGATED: Code.PermissionDenied,
  OPTED_OUT: Code.PermissionDenied,
  CONSENT_TOTAL_EXCEEDED: Code.PermissionDenied,
  SET_BY_SYSTEM_ADMIN: Code.PermissionDenied,
  NOT_YOUR_DOCUMENT: Code.PermissionDenied,
  NOT_YOUR_REVIEW: Code.PermissionDenied,
  OWN_TEXT: Code.PermissionDenied,
  TOOL_NEEDS_APPROVAL: Code.PermissionDenied,
  APPROVAL_DENIED: Code.PermissionDenied,

  NOT_FOUND: Code.NotFound,
  MODEL_NOT_FOUND: Code.NotFound,
  ALREADY_EXISTS: Code.AlreadyExists,

  ORGANIZATION_NOT_SUSPENDED: Code.FailedPrecondition,
  ORGANIZATION_BEING_DELETED: Code.FailedPrecondition,
  CONSUMER_IN_USE: Code.FailedPrecondition,
  INVITATION_PENDING: Code.FailedPrecondition,
  SYSTEM_ADMIN_PROTECTED: Code.FailedPrecondition,
  CONSUMER_BUILT_IN: Code.FailedPrecondition,
  USER_DEACTIVATED: Code.FailedPrecondition,
  LOGIN_REQUIRED: Code.FailedPrecondition,
  PASSWORD_ALREADY_SET: Code.FailedPrecondition,
  PASSWORD_NOT_SET: Code.FailedPrecondition,
  EMAIL_NOT_VERIFIED: Code.FailedPrecondition,
  LAST_WAY_IN: Code.FailedPrecondition,
  GROUPS_OVERAGE: Code.FailedPrecondition,
  MAIL_NOT_CONFIGURED: Code.FailedPrecondition,
  ENCRYPTION_KEYS_MISSING: Code.FailedPrecondition,
  ADDRESS_REFUSED: Code.FailedPrecondition,
  CALLER_CANNOT_CALL: Code.FailedPrecondition,
  LAST_ADMIN: Code.FailedPrecondition,
  ROLE_IN_USE: Code.FailedPrecondition,
  PLAN_IN_USE: Code.FailedPrecondition,
  ENTITY_IN_USE: Code.FailedPrecondition,
  CONSENT_NOT_PENDING: Code.FailedPrecondition,
  SCHEMA_BREAKS_RECORD: Code.FailedPrecondition,
  INSUFFICIENT_FUNDS: Code.FailedPrecondition,
  BALANCE_TOO_LARGE: Code.FailedPrecondition,
  CAPTURE_EXCEEDS_HOLD: Code.FailedPrecondition,
  RELEASE_EXCEEDS_HOLD: Code.FailedPrecondition,
  HOLD_EXPIRED: Code.FailedPrecondition,
  CREDENTIAL_TYPE_IN_USE: Code.FailedPrecondition,
  STORED_CREDENTIAL_IN_USE: Code.FailedPrecondition,
  STORED_CREDENTIAL_DISABLED: Code.FailedPrecondition,
  STORED_CREDENTIAL_EXPIRED: Code.FailedPrecondition,
  STORED_CREDENTIAL_UNREADABLE: Code.FailedPrecondition,
  SECRET_NEEDED_AGAIN: Code.FailedPrecondition,
  MODEL_NOT_CONFIGURED: Code.FailedPrecondition,
  MODEL_CONFIG_DISABLED: Code.FailedPrecondition,
  MODEL_ALIAS_IN_USE: Code.FailedPrecondition,
  MODEL_CONFIG_IN_USE: Code.FailedPrecondition,
  MODEL_KEY_REFUSED: Code.FailedPrecondition,
  COLLECTION_IN_USE: Code.FailedPrecondition,
  FILE_NOT_READ: Code.FailedPrecondition,
  ORIGINAL_MISSING: Code.FailedPrecondition,
  PRICE_UNKNOWN: Code.FailedPrecondition,
  APP_IN_USE: Code.FailedPrecondition,
  APP_DELETED: Code.FailedPrecondition,
  APP_NOT_DELETED: Code.FailedPrecondition,
  APPROVAL_PENDING: Code.FailedPrecondition,
  APPROVAL_CLOSED: Code.FailedPrecondition,
  CENTRAL_POINT_UNGUARDED: Code.FailedPrecondition,
  SPACE_IN_USE: Code.FailedPrecondition,
  DOCUMENT_LOCKED: Code.FailedPrecondition,
  DOCUMENT_NOT_IN_DRAFT: Code.FailedPrecondition,
  DOCUMENT_NOT_IN_REVIEW: Code.FailedPrecondition,
  DOCUMENT_NOT_DELETED: Code.FailedPrecondition,
  DOCUMENT_HAS_NO_TITLE: Code.FailedPrecondition,
  DOCUMENT_HAS_NO_REVIEWER: Code.FailedPrecondition,
  FILE_IS_A_COPY: Code.FailedPrecondition,
  SOURCE_NEEDS_RECONNECT: Code.FailedPrecondition,
  SOURCE_MISSING: Code.FailedPrecondition,
  SOURCE_REFUSED: Code.FailedPrecondition,
  SOURCE_LISTING_PARTIAL: Code.FailedPrecondition,
  PLUGIN_ENABLED: Code.FailedPrecondition,
  PLUGIN_ARCHIVE_MISSING: Code.FailedPrecondition,
  MCP_SERVER_FAILED: Code.FailedPrecondition,
  TOOL_FAILED: Code.FailedPrecondition,
  APPROVAL_EXPIRED: Code.FailedPrecondition,
  OUTPUT_INVALID: Code.FailedPrecondition,
  PLAN_INVALID: Code.FailedPrecondition,
  RUN_ENDED: Code.FailedPrecondition,
  RUN_NOT_ENDED: Code.FailedPrecondition,

  VERSION_CONFLICT: Code.Aborted,

  RATE_LIMITED: Code.ResourceExhausted,
  CAP_REACHED: Code.ResourceExhausted,
  PLAN_LIMIT_REACHED: Code.ResourceExhausted,
  DOCUMENT_LIMIT_REACHED: Code.ResourceExhausted,
  DOCUMENT_TOO_COSTLY: Code.ResourceExhausted,
  REQUEST_TOO_LARGE: Code.ResourceExhausted,
  SUBSCRIBER_TOO_SLOW: Code.ResourceExhausted,
  BACKUP_FAILED: Code.FailedPrecondition,
  SERVER_BUSY: Code.ResourceExhausted,
  BUDGET_EXCEEDED: Code.ResourceExhausted,
  MODEL_RATE_LIMITED: Code.ResourceExhausted,
  TOOL_TOO_COSTLY: Code.ResourceExhausted,

  STORE_UNAVAILABLE: Code.Unavailable,
  PROVIDER_UNAVAILABLE: Code.Unavailable,
  MODEL_UNAVAILABLE: Code.Unavailable,
  APP_UNAVAILABLE: Code.Unavailable,
  SOURCE_UNAVAILABLE: Code.Unavailable,
  SERVER_STOPPING: Code.Unavailable,

  CANCELLED: Code.Canceled,
  DEADLINE_EXCEEDED: Code.DeadlineExceeded,
  STEP_TIMED_OUT: Code.DeadlineExceeded,
  RUN_TIMED_OUT: Code.DeadlineExceeded,
  UNIMPLEMENTED: Code.Unimplemented,
  INTERNAL: Code.Internal,
} as const;

export type Reason = keyof typeof catalogue;

export interface Violation {
  /** A path from the request, such as `messages[2].payload_json`. */
  readonly field: string;
  /** A sentence that has the field as its subject: "is required." */
  readonly problem: string;
}

export interface ErrorDetails {
  readonly metadata?: Record<string, string>;
  readonly violations?: readonly Violation[];
  readonly retryAfterMs?: number;
  /** For the log. It never reaches the caller. */
  readonly cause?: unknown;
}

/** A refusal that the caller gets to read. Its message names the cause and the cure. */
export class ApiError extends Error {
  override readonly name = 'ApiError';
  readonly code: Code;

  constructor(
    readonly reason: Reason,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message, { cause: details.cause });
    this.code = catalogue[reason];
  }
}

/** A reason not to start, which the operator can act on without a stack trace. */
export class StartError extends Error {
  override readonly name = 'StartError';
}

export function invalidFields(violations: readonly Violation[], reason: Reason = 'INVALID_FIELD'): ApiError {
  const message = violations.map(({ field, problem }) => `${field} ${problem}`).join(' ');
  return new ApiError(reason, message, { violations });
}

export function invalidField(field: string, problem: string, reason?: Reason): ApiError {
  return invalidFields([{ field, problem }], reason);
}

/** Refuses a list that has an id which is not the organization's. */
export function refuseUnknown(field: string, ids: readonly string[], known: ReadonlySet<string>): void {
  const unknown = ids.find((id) => !known.has(id));
  if (unknown)
    throw invalidField(field, `has ${unknown}, which the organization does not have.`, 'NOT_FOUND');
}

/** The same answer whether the thing is missing or is somebody else's. */
export function notFound(type: string, id: string): ApiError {
  return new ApiError('NOT_FOUND', `There is no ${type.replaceAll('_', ' ')} ${id} that you can see.`, {
    metadata: { resource: `${type}/${id}` },
  });
}

export function storeUnavailable(store: string, cause?: unknown): ApiError {
  return new ApiError('STORE_UNAVAILABLE', `${store} is not serving this node. Try again shortly.`, {
    retryAfterMs: 1000,
    cause,
  });
}

/** @param what finishes "Too many …" */
export function serverBusy(what: string): ApiError {
  return new ApiError('SERVER_BUSY', `Too many ${what} are waiting on this node. Try again shortly.`, {
    retryAfterMs: 2000,
  });
}

export function messageOf(error: unknown): string {
  // Node reports a host with several addresses as an AggregateError with no message of its own.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

/** A number as messages show it: 65,536. */
export function formatCount(count: number | bigint): string {
  return count.toLocaleString('en-US');
}

/** A caller's text as messages repeat it: in quotes, and short enough for a header. */
export function quote(text: string): string {
  return `"${shorten(text, 40)}"`;
}

/** Text that may repeat a caller's, cut short, on one line and without control characters. */
export function shorten(text: string, maxLength: number): string {
  const start = text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
  return start.toWellFormed().replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
}
