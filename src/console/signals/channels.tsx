import { useQuery } from '@connectrpc/connect-query';
import { Button, TextInput } from '@mantine/core';
import { navigate } from 'wouter/use-browser-location';
import { SignalChannelsService } from '../../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import { SignalService } from '../../../gen/mandate/signals/v1/signal_pb.js';
import { useList } from '../api/paging.js';
import { useSession } from '../api/session.js';
import { Titled } from '../ui/cells.js';
import { Figures } from '../ui/figures.js';
import { formatBytes, formatCount, formatNearTime } from '../ui/format.js';
import { Page } from '../ui/page.js';
import { List } from '../ui/table.js';

const { getStats } = SignalService.method;
const pollMs = 5000;

export default function Channels() {
  const stats = useQuery(getStats, {}, { enabled: useSession().may(getStats), refetchInterval: pollMs }).data;
  return (
    <Page
      title="Signals"
      about="Short-lived messages between agents. A channel comes into being with its first message."
    >
      {stats && (
        <Figures
          of={{
            Channels: formatCount(stats.channelCount),
            Messages: formatCount(stats.messageCount),
            Stored: formatBytes(stats.storedBytes),
            'Open streams': formatCount(stats.openStreamCount),
          }}
        />
      )}
      <form
        className="filters"
        onSubmit={(event) => {
          event.preventDefault();
          navigate(
            `/signals/${encodeURIComponent(String(new FormData(event.currentTarget).get('channel')).trim())}`,
          );
        }}
      >
        <TextInput
          name="channel"
          className="text-filter"
          aria-label="Channel"
          placeholder="The name of any channel"
          autoComplete="off"
          required
        />
        <Button type="submit">Follow</Button>
      </form>
      <List
        of={useList(SignalChannelsService.method.listChannels, {}, (reply) => reply.channels, {
          pollMs: () => pollMs,
        })}
        empty="No channel holds a broadcast"
        columns={{
          Channel: (row) => <Titled href={`/signals/${row.channelName}`} title={row.channelName} />,
          Messages: (row) => formatCount(row.messageCount),
          Expires: (row) => formatNearTime(new Date(Date.now() + 1000 * Number(row.ttlSeconds))),
        }}
        figures={['Messages']}
      />
    </Page>
  );
}
