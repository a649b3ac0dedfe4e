import { randomUUID } from 'node:crypto';
import { Server } from '@modelcontextprotocol/sdk/server/index.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { CallToolRequestSchema, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { startHttpServer } from './http-server.js';

/** That of the SDK's first generation, which most servers run, with sessions. `tools` can be changed. Those named in `quirks` are answered as faulty servers do. */
export async function serveMcp(tools) {
  const inputSchema = { type: 'object', properties: { id: { type: 'integer' } } };
  const sessions = new Map();
  async function open() {
    const server = new Server(
      { name: 'CRM', version: '1' },
      { capabilities: { tools: {} }, instructions: 'Be kind.' },
    );
    server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
      const [names, at] = [Object.keys(tools), Number(params?.cursor ?? 0)];
      return {
        tools: [{ name: names[at], inputSchema }],
        ...(names[at + 1] && { nextCursor: String(at + 1) }),
      };
    });
    server.setRequestHandler(CallToolRequestSchema, ({ params }, { requestInfo }) =>
      tools[params.name](requestInfo.headers),
    );
    const transport = new StreamableHTTPServerTransport({
      sessionIdGenerator: randomUUID,
      onsessioninitialized: (id) => sessions.set(id, transport),
      onsessionclosed: (id) => sessions.delete(id),
    });
    await server.connect(transport);
    return transport;
  }
  const http = await startHttpServer(async ({ url, headers, body }, response) => {
    if (url !== '/mcp') return response.writeHead(401).end(`Not with ${headers.authorization}`);
    const { id, params } = JSON.parse(body || '{}');
    const stream = (text) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).end(`${text}\n\n`);
    const send = (message) => stream(`data: ${JSON.stringify({ jsonrpc: '2.0', ...message })}`);
    const reply = (message) =>
      response
        .writeHead(200, { 'content-type': 'application/json' })
        .end(JSON.stringify({ jsonrpc: '2.0', ...message }));
    const error = { code: -32700, message: 'Cannot read that' };
    const quirks = {
      hang_up: () => stream(': goodbye'),
      only_accept: () => response.writeHead(202).end(),
      quote_id: () => send({ id: String(id), result: tools.quote_id() }),
      omit_id: () => send({ error }),
      null_id: () => reply({ id: null, error }),
      wrong_id: () => reply({ id: id + 7, result: {} }),
      as_json: () => reply({ id, result: tools.as_json() }),
    };
    if (Object.hasOwn(quirks, params?.name)) return quirks[params.name]();
    const transport = sessions.get(headers['mcp-session-id']) ?? (await open());
    await transport.handleRequest(response.req, response, body ? JSON.parse(body) : undefined);
  });
  return { ...http, url: `${http.url}/mcp`, tools, sessions };
}
