# Two reviews at once, a verdict as JSON, and a reply that waits for your approval:
#   mandate run examples/recipes/proposal-review.yaml --input proposal="Close the office on Fridays"
name: Proposal review
description: Weighs a proposal against the organization's files, and drafts the reply.

inputs:
  - name: proposal

settings:
  mode: parallel
  max_retries: 2

steps:
  - key: benefits
    prompt: |
      By our files, what speaks for this proposal? {input.proposal}

  - key: risks
    prompt: |
      By our files, what speaks against this proposal, and which rules would it break? {input.proposal}

  # It is given the outputs of the steps that it depends on.
  - key: verdict
    depends_on: [benefits, risks]
    prompt: |
      Weigh the benefits and the risks of this proposal, and give a verdict: {input.proposal}
    output_schema:
      type: object
      properties:
        decision: { type: string, enum: [accept, revise, reject] }
        reasons: { type: array, items: { type: string } }
      required: [decision, reasons]

  # It depends on the verdict because its prompt names it.
  - key: reply
    needs_approval: true
    prompt: |
      Write a short, friendly reply to whoever has proposed this: {input.proposal}

      Our verdict: {steps.verdict}
