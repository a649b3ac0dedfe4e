import { Modal } from '@mantine/core';
import { createContext, type ReactNode, Suspense, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { Loading } from './states.js';

export interface Dialog {
  readonly title: string;
  readonly size?: 'md' | 'lg' | 'xl';
  content(close: () => void): ReactNode;
}

export const DialogContext = createContext<(dialog: Dialog) => void>(() => {});

/** Holds the one open dialog, so that it outlives the menu or the row that has opened it. */
export function Dialogs({ children }: { children: ReactNode }) {
  const [shown, setShown] = useState<{ dialog: Dialog; serial: number }>();
  const [isOpen, setOpen] = useState(false);
  const [open] = useState(() => (dialog: Dialog) => {
    setShown((before) => ({ dialog, serial: (before?.serial ?? 0) + 1 }));
    setOpen(true);
  });
  const close = () => setOpen(false);
  const [path] = useLocation();
  useEffect(() => {
    if (path) setOpen(false);
  }, [path]);
  return (
    <DialogContext value={open}>
      {children}
      <Modal
        opened={isOpen}
        onClose={close}
        title={shown?.dialog.title}
        size={shown?.dialog.size ?? 'lg'}
        closeOnClickOutside={false}
      >
        <Suspense key={shown?.serial} fallback={<Loading />}>
          {shown?.dialog.content(close)}
        </Suspense>
      </Modal>
    </DialogContext>
  );
}
