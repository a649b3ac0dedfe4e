import { codeToHttpStatus } from '@connectrpc/connect/protocol-connect';
import { McpService } from '../../gen/mandate/mcp/v1/mcp_pb.js';
import { ApiError, quote, type Reason } from '../platform/errors.js';
import type { Platform } from '../platform/platform.js';
import type { Answer } from '../rpc/http/route.js';
import { type VendorRoute, vendorRoute, wholly } from '../rpc/http/vendor-route.js';

/** JSON-RPC's codes. Any other refusal has the first of those that it leaves to servers. */
const codes: Partial<Record<Reason, number>> = {
  MALFORMED_REQUEST: -32_700,
  INVALID_FIELD: -32_600,
  INTERNAL: -32_603,
};
const serverError = -32_000;

/** MCP's Streamable HTTP, with no session and no stream, so that any node serves any request. */
export function mcpRoute({ config, site }: Platform): VendorRoute {
  const { corsOrigins } = config.server;
  return vendorRoute({
    at: 'POST /mcp',
    rpc: McpService.method.converse,
    translate(request) {
      const origin = request.header('origin');
      if (
        origin &&
        origin !== new URL(site.url).origin &&
        !corsOrigins.some((listed) => listed === origin || listed === '*')
      )
        throw new ApiError(
          'ORIGIN_REFUSED',
          `Pages at ${quote(origin)} may not call. The operator can list them in MANDATE_CORS_ORIGINS.`,
        );
      const asked = {
        messageJson: request.text,
        protocolVersion: request.header('mcp-protocol-version'),
        method: request.header('mcp-method'),
        name: request.header('mcp-name'),
      };
      return wholly(asked, ({ status, messageJson }, head) => {
        head.status = status;
        return messageJson;
      });
    },
    refuse,
  });
}

function refuse({ code, reason, message }: ApiError): Answer {
  const status = reason === 'UNIMPLEMENTED' ? 404 : codeToHttpStatus(code);
  return {
    status,
    headers: {
      'content-type': 'application/json',
      ...(status === 401 && { 'www-authenticate': 'Bearer realm="mandate"' }),
    },
    body: JSON.stringify({
      jsonrpc: '2.0',
      id: null,
      error: { code: codes[reason] ?? serverError, message, data: { reason } },
    }),
  };
}
