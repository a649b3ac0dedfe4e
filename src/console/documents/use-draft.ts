import { useHotkeys, useWindowEvent } from '@mantine/hooks';
import { useEffect, useState, useSyncExternalStore } from 'react';
import type { Document } from '../../../gen/mandate/documents/v1/document_pb.js';
import { lastSaves, useSession } from '../api/session.js';
import { Draft, type DraftState } from './draft.js';

/** Saves on Ctrl/⌘+S, and when the person leaves the view or the tab. With nothing unsaved, it follows the server. */
export function useDraft(stored: Document): [Draft, DraftState] {
  const { userId } = useSession();
  const [draft] = useState(() => new Draft(userId, stored));
  const state = useSyncExternalStore(draft.subscribe, () => draft.state);
  useEffect(() => {
    if (state.status === 'saved' && stored.version > state.version) draft.replaceWith(stored);
  }, [draft, state, stored]);
  useEffect(() => {
    const saveIfHidden = () => document.visibilityState === 'hidden' && draft.save();
    const save = () => draft.save();
    document.addEventListener('visibilitychange', saveIfHidden);
    lastSaves.add(save);
    return () => {
      lastSaves.delete(save);
      document.removeEventListener('visibilitychange', saveIfHidden);
      void draft.save();
    };
  }, [draft]);
  useHotkeys([['mod+S', () => draft.save()]], [], true);
  useWindowEvent('beforeunload', (event) => draft.isAtRisk && event.preventDefault());
  return [draft, state];
}
