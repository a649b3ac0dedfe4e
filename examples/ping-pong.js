// Asks on a channel, and answers the asker in private. It reads MANDATE_URL and MANDATE_API_KEY.
import { createClient } from 'mandate';

const mandate = createClient();
const channelName = 'ping-pong';

// The first reply comes at once. From then on nothing is missed, even if the connection breaks.
const replies = mandate.tail({ channelName });
await replies.next();
await mandate.signalChannels.publish({ channelName, messageType: 'ping', payloadJson: '{"n": 1}' });

reading: for await (const { messages, gap } of replies) {
  if (gap) console.log('Some messages are missing here.');
  for (const { messageType, payloadJson, senderUserId } of messages) {
    console.log(messageType, payloadJson);
    if (messageType === 'pong') break reading;
    await mandate.signalChannels.publish({
      channelName,
      messageType: 'pong',
      payloadJson,
      toUserId: senderUserId,
    });
  }
}
