# Three steps, one after the other:
#   mandate run examples/recipes/briefing.yaml --input topic="parental leave"
name: Briefing
description: A short briefing on a topic, from the organization's files.

inputs:
  - name: topic
    description: What the briefing is about.
  - name: audience
    default: a new colleague

steps:
  - key: facts
    prompt: |
      What do our files say about {input.topic}? List the facts, each with its source.
      If they say nothing, say so.

  - key: draft
    prompt: |
      Write a briefing on {input.topic} for {input.audience}, from these facts alone:

      {steps.facts}

  - key: shorten
    prompt: |
      Shorten this briefing to at most 150 words. Keep every number and date.

      {previous_output}
