import { Code, ConnectError } from '@connectrpc/connect';
import { BadRequestSchema, ErrorInfoSchema } from '../../../gen/google/rpc/error_details_pb.js';

export { reasonOf } from '../../client/errors.js';

/** The server's own words, which name the cause and the cure. */
export function messageOf(thrown: unknown): string {
  if (thrown instanceof Error && !(thrown instanceof ConnectError)) return thrown.message;
  const error = ConnectError.from(thrown);
  return error.findDetails(ErrorInfoSchema).length > 0
    ? error.rawMessage
    : 'The server cannot be reached. Check your connection, and try again.';
}

export function hasCode(thrown: unknown, ...codes: Code[]): boolean {
  return codes.includes(ConnectError.from(thrown).code);
}

export function violationsOf(thrown: unknown): { field: string; description: string }[] {
  return ConnectError.from(thrown).findDetails(BadRequestSchema)[0]?.fieldViolations ?? [];
}

/** The address of the page that explains a refusal, if this is one. */
export function explanationOf(thrown: unknown): string | undefined {
  const { permission, resource = '' } =
    ConnectError.from(thrown).findDetails(ErrorInfoSchema)[0]?.metadata ?? {};
  return hasCode(thrown, Code.PermissionDenied) && permission
    ? checkAddress({ permission, resource })
    : undefined;
}

export function checkAddress({ permission = '', resource = '', ...who }: Record<string, string>): string {
  const named = /^\w+\/[\w.-]+$/.test(resource) ? resource : '';
  const terms = Object.entries({ permission: permission.split(',')[0] ?? '', resource: named, ...who });
  return `/access/check?${new URLSearchParams(terms.filter(([, value]) => value))}`;
}
