import { timestampDate } from '@bufbuild/protobuf/wkt';
import { Alert, Badge, Group } from '@mantine/core';
import { memo, useState } from 'react';
import { useParams } from 'wouter';
import { SignalChannelsService, type SignalMessage } from '../../../gen/code/obp/grpc/signal/g1/signal_pb.js';
import { SignalService } from '../../../gen/mandate/signals/v1/signal_pb.js';
import { consumers, users } from '../api/catalogues.js';
import { useSession } from '../api/session.js';
import { useTail } from '../api/streams.js';
import { confirm } from '../forms/actions.js';
import { Form } from '../forms/form.js';
import { Faint, Name, Status } from '../ui/cells.js';
import { Card, Page } from '../ui/page.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { Verbatim } from '../ui/verbatim.js';

const { publish } = SignalChannelsService.method;
const maxShown = 200;

export default function Channel() {
  const { name: channelName = '' } = useParams();
  const [messages, setMessages] = useState<readonly SignalMessage[]>();
  const [hasGap, setHasGap] = useState(false);
  const [isPaused, setPaused] = useState(false);
  const { isLive, error, refetch } = useTail(
    channelName,
    (reply) => {
      if (reply.gap) setHasGap(true);
      setMessages((earlier = []) => [...reply.messages.toReversed(), ...earlier].slice(0, maxShown));
    },
    { fromOldest: true, enabled: !isPaused },
  );
  return (
    <Page
      title={channelName}
      badge={
        !error && (
          <Status is={isPaused ? 'PAUSED' : isLive ? 'LIVE' : messages ? 'RECONNECTING' : 'CONNECTING'} />
        )
      }
      about={`The newest ${maxShown} messages that you may see, newest first.`}
      back={{ href: '/signals', label: 'Signals' }}
      quiet
      actions={[{ label: isPaused ? 'Go on' : 'Pause', run: () => setPaused(!isPaused) }]}
      more={[
        confirm({
          label: 'Delete',
          title: `Delete ${channelName}?`,
          about: "Its messages are dropped, everyone's private ones too.",
          method: SignalService.method.deleteChannel,
          request: { channelName },
          next: '/signals',
        }),
      ]}
      narrow
    >
      {useSession().may(publish) && !channelName.startsWith('sys.') && (
        <Card>
          <Form
            method={publish}
            initial={{ channelName }}
            fields={[
              {
                name: 'payloadJson',
                label: 'Message',
                as: 'code',
                placeholder: '{"id": 42}',
                hint: 'Any JSON.',
              },
              { name: 'messageType', label: 'Type', half: true },
              { name: 'toUserId', label: 'Only for', from: users, placeholder: 'Everyone', half: true },
            ]}
            submit="Publish"
            onDone={() => setPaused(false)}
          />
        </Card>
      )}
      {Boolean(error) && <Failure error={error} refetch={refetch} />}
      {hasGap && (
        <Alert color="orange" withCloseButton closeButtonLabel="Dismiss" onClose={() => setHasGap(false)}>
          Some messages were dropped before this page could read them.
        </Alert>
      )}
      {!messages && !error && <Loading />}
      {messages?.length === 0 && (
        <Empty title="No messages yet">They appear here as they are published.</Empty>
      )}
      <div className="block" role="log" aria-label="Messages" aria-live="off">
        {messages?.map((message) => (
          <Message key={message.messageId} message={message} />
        ))}
      </div>
    </Page>
  );
}

const Message = memo(({ message }: { message: SignalMessage }) => {
  const { timestamp, messageType, senderUserId, senderConsumerId, toUserId, payloadJson } = message;
  return (
    <Card>
      <Group gap="xs">
        {messageType && <Badge>{messageType}</Badge>}
        <span className="spring">
          <Name of={users} id={senderUserId} otherwise="The server" />{' '}
          {senderConsumerId && (
            <Faint>
              by <Name of={consumers} id={senderConsumerId} />
            </Faint>
          )}
          {toUserId && (
            <Faint>
              , only for <Name of={users} id={toUserId} />
            </Faint>
          )}
        </span>
        <Faint>{timestamp && timestampDate(timestamp).toLocaleTimeString('en')}</Faint>
      </Group>
      <Verbatim>{payloadJson}</Verbatim>
    </Card>
  );
});
