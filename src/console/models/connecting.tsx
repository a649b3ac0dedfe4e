import { ConnectionService } from '../../../gen/mandate/sources/v1/connection_pb.js';
import { perform } from '../forms/actions.js';
import { Copyable } from '../ui/verbatim.js';

/** Gets the tokens of a source's credential, by the provider's own page. */
export const connect = (id: string) =>
  perform({
    label: 'Connect',
    method: ConnectionService.method.connectCredential,
    request: { id },
    result: ({ authorizationUrl, redirectUrl }) => (
      <>
        <Copyable text={redirectUrl}>The provider's application must list this redirect address:</Copyable>
        <a href={authorizationUrl} target="_blank" rel="noreferrer">
          Agree at the provider, within 10 minutes
        </a>
      </>
    ),
  });
