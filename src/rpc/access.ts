import { type DescMethod, getOption } from '@bufbuild/protobuf';
import { access } from '../../gen/mandate/api/v1/options_pb.js';
import { ApiError, StartError } from '../platform/errors.js';
import { type Caller, requireAnyPermission } from './caller.js';

export interface AccessRule {
  readonly isPublic: boolean;
  /** Every permission that the rule names. */
  readonly permissions: readonly string[];
  authorize(caller: Caller): void;
}

/** Reads who may call an RPC from its proto option, and refuses an RPC that does not say. */
export function compileAccess(method: DescMethod): AccessRule {
  const { public: isPublic, signedIn, anyOf, allOf, allOrganizations } = getOption(method, access);
  if ([isPublic, signedIn, anyOf.length > 0, allOf.length > 0].filter(Boolean).length !== 1) {
    throw new StartError(`${method} must declare its access: one of public, signed_in, any_of and all_of.`);
  }
  const needs = anyOf.length > 0 ? [anyOf] : allOf.map((permission) => [permission]);
  const deed = `call ${method.name}`;
  return {
    isPublic,
    permissions: needs.flat(),
    authorize(caller) {
      for (const choices of needs) requireAnyPermission(caller, choices, deed);
      if (caller.spansOrganizations && !allOrganizations) {
        throw new ApiError(
          'INVALID_HEADER',
          `${method.name} works in one organization. Name it in x-org-id.`,
        );
      }
    },
  };
}
