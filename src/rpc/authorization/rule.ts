import { type DescMethod, getOption, type Message } from '@bufbuild/protobuf';
import { access } from '../../../gen/mandate/api/v1/options_pb.js';
import { StartError } from '../../platform/errors.js';
import type { Resource } from './resource.js';

/** Who may call an RPC. */
export interface AccessRule {
  readonly isPublic: boolean;
  /** The caller needs one permission out of each of these. */
  readonly needs: readonly (readonly string[])[];
  readonly isForConsents: boolean;
  readonly isForAllOrganizations: boolean;
  /** Empty if the RPC needs no permission. */
  readonly resourceType: string;
  /** Absent if the RPC needs no permission, or if its handler checks each resource that it touches. */
  readonly resourceOf: ((request: Message) => Resource) | undefined;
}

/** Reads the rule from an RPC's proto option, and refuses an RPC that does not say. */
export function compileAccess(method: DescMethod): AccessRule {
  const option = getOption(method, access);
  const { public: isPublic, signedIn, anyOf, allOf, resource } = option;
  if ([isPublic, signedIn, anyOf.length > 0, allOf.length > 0].filter(Boolean).length !== 1) {
    throw new StartError(`${method} must declare its access: one of public, signed_in, any_of and all_of.`);
  }
  const needs = anyOf.length > 0 ? [anyOf] : allOf.map((permission) => [permission]);
  const [, type = '', isOpen, fieldName] = /^(\w+)(?:\/(?:(\*)|\{(\w+)\}))?$/.exec(resource) ?? [];
  const field = method.input.fields.find(({ name }) => name === fieldName);
  if (needs.length > 0 && (!type || (fieldName && !field))) {
    throw new StartError(`${method} must declare its resource, as <type>, <type>/{<field>} or <type>/*.`);
  }
  return {
    isPublic,
    needs,
    isForConsents: signedIn ? option.underConsent : !option.inPerson,
    isForAllOrganizations: option.allOrganizations,
    resourceType: type,
    resourceOf:
      type && !isOpen
        ? (request) => ({ type, id: field ? Reflect.get(request, field.localName) : '' })
        : undefined,
  };
}
