import { Layer, PluginService } from '../../../gen/mandate/plugins/v1/plugin_pb.js';
import { ask, perform } from '../forms/actions.js';
import type { Action } from '../ui/actions.js';
import { pickFile } from '../ui/files.js';

const { method } = PluginService;
const maxArchiveBytes = 5 * 2 ** 20;

export const layers: Readonly<Record<number, string>> = {
  [Layer.BUILT_IN]: 'Built in',
  [Layer.SYSTEM]: 'For all organizations',
  [Layer.ORGANIZATION]: 'Your own',
};

const next = ({ plugin }: { plugin?: { pid: string } }) => `/plugins/${plugin?.pid}`;

export const uploadPlugin = (label: string): Action => ({
  label,
  method: method.uploadPlugin,
  async run(open) {
    const file = await pickFile('.zip');
    if (!file) return;
    if (file.size > maxArchiveBytes)
      throw new Error(`${file.name} is larger than 5 MiB, which is the limit.`);
    await perform({
      label,
      method: method.uploadPlugin,
      request: { filename: file.name, content: new Uint8Array(await file.arrayBuffer()) },
      done: ({ plugin, duplicate }) =>
        `${plugin?.name} ${plugin?.version} ${duplicate ? 'was serving already' : 'is serving'}.`,
      next,
    }).run(open);
  },
});

export const addMcpServer = ask({
  label: 'Add an MCP server',
  method: method.addMcpServer,
  fields: [
    { name: 'url', hint: 'Where it speaks Streamable HTTP.' },
    { name: 'pid', label: 'Plugin id', placeholder: 'com.example.weather', half: true },
    { name: 'name', placeholder: "The server's own", half: true },
    { name: 'secret', as: 'secret', hint: 'Sent as the bearer token.' },
    { name: 'approvalTools', label: 'Tools that need approval', hint: 'Their names, or * for all.' },
  ],
  submit: 'Add',
  next,
});
