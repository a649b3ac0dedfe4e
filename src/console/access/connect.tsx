import { useQuery } from '@connectrpc/connect-query';
import page from '../../../docs/connect.md?raw';
import { ConsumerService } from '../../../gen/mandate/identity/v1/consumer_pb.js';
import { ModelService } from '../../../gen/mandate/models/v1/model_pb.js';
import { useSession } from '../api/session.js';
import { goTo } from '../ui/actions.js';
import { Tags } from '../ui/cells.js';
import { Facts } from '../ui/figures.js';
import { Card, Page } from '../ui/page.js';
import { Copyable } from '../ui/verbatim.js';

const { listModels } = ModelService.method;

const examples = [...page.matchAll(/^## (.+)\s+([^`]*)```\w+\s+([\s\S]+?)\s+```/gm)].map(
  ([, title = '', about = '', code = '']) => ({
    title,
    about: about.trim(),
    code,
  }),
);

export default function Connect() {
  const { data } = useQuery(listModels, {}, { enabled: useSession().may(listModels) });
  const models = data?.models.map(({ name }) => name) ?? [];
  const names = [...models, ...(data?.appNames ?? [])];
  const { origin } = location;
  const adapt = (code: string) =>
    code
      .replaceAll('http://127.0.0.1:8080', origin)
      .replace(/(["'])main\1/, (example) => (models[0] ? JSON.stringify(models[0]) : example));
  return (
    <Page
      title="Connect"
      about="Point the tools that you already use here. These lines take a key or a consent token from MANDATE_API_KEY."
      actions={[goTo('Get a key', '/keys', ConsumerService.method.createApiKey)]}
      narrow
    >
      <Card>
        <Facts
          of={{
            "OpenAI's protocols": <code>{origin}/v1</code>,
            "Anthropic's protocol": <code>{origin}</code>,
            MCP: <code>{origin}/mcp</code>,
            'Your models': names.length > 0 && <Tags of={names} max={30} />,
          }}
        />
      </Card>
      {examples.map(({ title, about, code }) => (
        <Card key={title} title={title} about={about}>
          <Copyable text={adapt(code)} />
        </Card>
      ))}
    </Page>
  );
}
