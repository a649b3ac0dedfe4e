"""Asks on a channel, and answers the asker in private. It reads MANDATE_GRPC_ADDRESS and MANDATE_API_KEY."""

import json

from mandate import Client

CHANNEL = "ping-pong"


def main() -> None:
    with Client() as mandate:
        # The first reply comes at once. From then on nothing is missed, even if the connection breaks.
        replies = mandate.tail(CHANNEL)
        next(replies)
        mandate.publish(CHANNEL, {"n": 1}, message_type="ping")

        for reply in replies:
            if reply.gap:
                print("Some messages are missing here.")
            for message in reply.messages:
                print(message.message_type, message.payload_json)
                if message.message_type == "pong":
                    return
                payload = json.loads(message.payload_json)
                mandate.publish(CHANNEL, payload, message_type="pong", to_user_id=message.sender_user_id)


if __name__ == "__main__":
    main()
