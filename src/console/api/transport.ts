import type { Interceptor } from '@connectrpc/connect';
import { createGrpcWebTransport } from '@connectrpc/connect-web';

const storageKey = 'mandate.organization';
/** Browsers carry no more than 64 KiB past the closing of a tab. */
const maxKeepaliveBytes = 60_000;

/** Each tab has its own, and a new tab begins with the one that was chosen last. */
export function chosenOrganization(): string {
  return sessionStorage.getItem(storageKey) ?? localStorage.getItem(storageKey) ?? '';
}

/** @param id empty for the one that the server chooses */
export function chooseOrganization(id: string): void {
  for (const storage of [sessionStorage, localStorage]) storage.setItem(storageKey, id);
}

/** So that a choice in another tab does not move this one. */
export function pinOrganization(id: string): void {
  sessionStorage.setItem(storageKey, id);
}

export function adoptOrganizationOfAddress(): void {
  const id = new URLSearchParams(location.search).get('organization') ?? '';
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id)) chooseOrganization(id.toLowerCase());
}

const nameOrganization: Interceptor = (next) => (request) => {
  const id = chosenOrganization();
  if (id) request.header.set('x-org-id', id);
  return next(request);
};

/** With gRPC-Web a refusal has the status 200, so that browsers do not log the expected ones as faults. */
export const transport = createGrpcWebTransport({
  baseUrl: '/',
  interceptors: [nameOrganization],
  fetch: (input, init) =>
    fetch(input, {
      ...init,
      keepalive:
        document.visibilityState === 'hidden' &&
        init?.body instanceof Uint8Array &&
        init.body.length < maxKeepaliveBytes,
    }),
});
