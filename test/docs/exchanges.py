"""Each official client uses a tool, and prints the answer."""

import asyncio
import json
import os

import httpx2
from agents import Agent, Runner, function_tool, set_tracing_disabled
from anthropic import Anthropic
from mcp import Client
from mcp.client.streamable_http import streamable_http_client
from openai import OpenAI

URL, KEY = "http://127.0.0.1:8080", os.environ["MANDATE_API_KEY"]
os.environ.update(OPENAI_BASE_URL=f"{URL}/v1", OPENAI_API_KEY=KEY)
os.environ.update(ANTHROPIC_BASE_URL=URL, ANTHROPIC_API_KEY=KEY)
set_tracing_disabled(True)

SCHEMA = {"type": "object", "properties": {"city": {"type": "string"}}}
QUESTION = {"role": "user", "content": "How is the weather?"}


def weather(city: str) -> str:
    return f"Sunny in {city}"


def by_messages(model):
    messages = Anthropic().messages
    ask = {"model": model, "max_tokens": 99, "tools": [{"name": "weather", "input_schema": SCHEMA}]}
    with messages.stream(**ask, messages=[QUESTION]) as stream:
        [call] = stream.get_final_message().content
    result = {"type": "tool_result", "tool_use_id": call.id, "content": weather(**call.input)}
    turns = [QUESTION, {"role": "assistant", "content": [call]}, {"role": "user", "content": [result]}]
    return messages.create(**ask, messages=turns).content[0].text


def by_responses(model):
    responses = OpenAI().responses
    ask = {"model": model, "tools": [{"type": "function", "name": "weather", "parameters": SCHEMA}]}
    with responses.stream(**ask, input=[QUESTION]) as stream:
        first = stream.get_final_response()
    call = first.output[-1]
    output = weather(**json.loads(call.arguments))
    result = {"type": "function_call_output", "call_id": call.call_id, "output": output}
    return responses.create(**ask, previous_response_id=first.id, input=[result]).output_text


def by_chat(model):
    chat = OpenAI().chat.completions
    function = {"name": "weather", "parameters": SCHEMA, "strict": True}
    ask = {"model": model, "tools": [{"type": "function", "function": function}]}
    with chat.stream(**ask, messages=[QUESTION]) as stream:
        message = stream.get_final_completion().choices[0].message
    [call] = message.tool_calls
    result = {
        "role": "tool",
        "tool_call_id": call.id,
        "content": weather(**json.loads(call.function.arguments)),
    }
    return chat.create(**ask, messages=[QUESTION, message, result]).choices[0].message.content


async def main():
    for model in ["main", "gpt"]:
        run = Runner.run_streamed(
            Agent(name="Guide", model=model, tools=[function_tool(weather)]), "Weather?"
        )
        async for _ in run.stream_events():
            pass
        print(run.final_output)
    async with httpx2.AsyncClient(headers={"authorization": f"Bearer {KEY}"}) as http:
        async with Client(streamable_http_client(f"{URL}/mcp", http_client=http)) as mcp:
            await mcp.call_tool("publish_signal", {"channel": "orders", "message": '{"id":1}'})
            [signal] = (await mcp.call_tool("fetch_signals", {"channel": "orders"})).structured_content[
                "messages"
            ]
            print(mcp.protocol_version, len((await mcp.list_tools()).tools), signal["message"])


print(
    by_messages("claude"),
    by_messages("main"),
    by_responses("gpt"),
    by_responses("main"),
    by_chat("main"),
    sep="\n",
)
asyncio.run(main())
