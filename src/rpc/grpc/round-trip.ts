import type { Http2Session } from 'node:http2';

interface Pings {
  latest: Promise<void>;
  isSent: boolean;
}

const pingsOf = new WeakMap<Http2Session, Pings>();

/**
 * Resolves once all that the peer has sent by now has come, or the session is closing. Callers share pings, one at a
 * time: Node allows only ten, and grpc-js ends a connection whose own it cannot send.
 */
export function roundTrip(session: Http2Session): Promise<void> {
  const pings = pingsOf.get(session) ?? { latest: Promise.resolve(), isSent: true };
  pingsOf.set(session, pings);
  if (pings.isSent) {
    pings.isSent = false;
    pings.latest = pings.latest.then(() => {
      pings.isSent = true;
      return new Promise((resolve) => (session.destroyed ? resolve() : session.ping(() => resolve())));
    });
  }
  return pings.latest;
}
