"""Run by python.test.js as `python_client.py sync|asyncio`. It prints what it sees, a JSON value a line."""

import asyncio
import json
import sys

import grpc

from mandate import AsyncClient, Client, reason_of
from mandate.identity.v1.auth_pb2 import WhoAmIRequest
from mandate.knowledge.v1.file_pb2 import UploadLargeFileRequest


def say(value):
    print(json.dumps(value), flush=True)


def say_reply(reply):
    say({"gap": reply.gap, "payloads": [json.loads(message.payload_json) for message in reply.messages]})


def parts():
    yield UploadLargeFileRequest(part={"filename": "a.txt", "content": b"One, "})
    yield UploadLargeFileRequest(part={"content": b"two."})


def run_blocking():
    with Client() as closing:
        for _ in closing.tail("quiet"):
            closing.close()
    with Client() as client:
        say(sorted(name for name in vars(client) if not name.startswith("_")))
        say(client.auth.WhoAmI(WhoAmIRequest()).user_id)
        say(client.file.UploadLargeFile(parts()).file.size_bytes)
        client.publish("large", "é" * 30_000)
        client.publish("c", "Zoë")
        try:
            for reply in client.tail("c", from_oldest=True):
                say_reply(reply)
        except grpc.RpcError as error:
            say(reason_of(error))


async def run_with_asyncio():
    async with AsyncClient() as closing:
        async for _ in closing.tail("quiet"):
            await closing.close()
    async with AsyncClient() as client:
        say(sorted(name for name in vars(client) if not name.startswith("_")))
        say((await client.auth.WhoAmI(WhoAmIRequest())).user_id)
        say((await client.file.UploadLargeFile(parts())).file.size_bytes)
        await client.publish("c", "Zoë")
        try:
            async for reply in client.tail("c", from_oldest=True):
                say_reply(reply)
        except grpc.RpcError as error:
            say(reason_of(error))


if sys.argv[1] == "sync":
    run_blocking()
else:
    asyncio.run(run_with_asyncio())
