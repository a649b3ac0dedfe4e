import { useWindowEvent } from '@mantine/hooks';
import { useEffect, useState } from 'react';

/** In memory alone, since a form can hold a secret. */
const unsent = new Map<string, unknown>();

/** What was typed at a place, and not sent, when its view was last left. */
export function useUnsent<T>(place: string | undefined): T | undefined {
  return useState(() => (place ? (unsent.get(place) as T | undefined) : undefined))[0];
}

/** Keeps it for when the view is opened again, and asks before the tab closes. @param typed `undefined` for nothing */
export function useKeeping(place: string | undefined, typed: unknown): void {
  useEffect(() => {
    if (place && typed !== undefined) unsent.set(place, typed);
    else forgetUnsent(place);
  }, [place, typed]);
  useWindowEvent('beforeunload', (event) => place && unsent.has(place) && event.preventDefault());
}

export function forgetUnsent(place: string | undefined): void {
  if (place) unsent.delete(place);
}
