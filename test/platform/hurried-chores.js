// Loaded into a node, so that a test need not wait minutes for a chore's turn.
const { setInterval } = globalThis;
globalThis.setInterval = (callback, intervalMs, ...rest) =>
  setInterval(callback, intervalMs >= 60_000 ? 300 : intervalMs, ...rest);
