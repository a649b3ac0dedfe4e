import { type Price, PriceService } from '../../../gen/mandate/models/v1/price_pb.js';
import { modelConfigs } from '../api/catalogues.js';
import { useList } from '../api/paging.js';
import { ask, confirm } from '../forms/actions.js';
import { Name, Titled } from '../ui/cells.js';
import { formatDollars } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { method } = PriceService;

const set = (label: string, price?: Price) =>
  ask({
    label,
    title: price ? `The price of ${price.model}` : label,
    about: 'In dollars for a million tokens.',
    method: method.setPrice,
    initial: { ...price, ...price?.rates },
    fields: [
      !price && { name: 'model', half: true },
      !price && {
        name: 'modelConfigId',
        label: 'Only through',
        from: modelConfigs,
        placeholder: 'Any config',
        half: true,
      },
      { name: 'inputUsdPerMillion', label: 'Input', half: true },
      { name: 'outputUsdPerMillion', label: 'Output', half: true },
      {
        name: 'cachedInputUsdPerMillion',
        label: 'Input from the cache',
        placeholder: 'As the input',
        half: true,
      },
      {
        name: 'cacheWriteUsdPerMillion',
        label: 'Input into the cache',
        placeholder: 'As the input',
        half: true,
      },
    ],
  });

export default function Prices() {
  return (
    <Page
      title="Prices"
      about="They go before the built-in list. A model with no known price is refused wherever a budget applies."
      actions={[set('Set a price')]}
    >
      <List
        of={useList(method.listPrices, {}, (reply) => reply.prices)}
        empty="The built-in list holds for every model"
        columns={{
          Model: (row) => <Titled title={row.model}>{row.global && 'For every organization'}</Titled>,
          Through: (row) => <Name of={modelConfigs} id={row.modelConfigId} otherwise="Any config" />,
          'Input, a million': (row) => formatDollars(row.rates?.inputUsdPerMillion ?? ''),
          'Output, a million': (row) => formatDollars(row.rates?.outputUsdPerMillion ?? ''),
        }}
        figures={['Input, a million', 'Output, a million']}
        menu={(row) => [
          set('Edit', row),
          confirm({
            label: 'Delete',
            title: `Delete the price of ${row.model}?`,
            about: 'The built-in list holds for it again.',
            method: method.deletePrice,
            request: { id: row.id },
          }),
        ]}
      />
    </Page>
  );
}
