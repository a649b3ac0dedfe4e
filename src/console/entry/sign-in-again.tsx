import { queries, refresh, sessionKey } from '../api/calls.js';
import { findCaller } from '../api/session.js';
import { SignIn } from './sign-in.js';

/** Covers the console once its login has ended, so that what was typed in it is still there afterwards. */
export default function SignInAgain({ userId }: { userId: string }) {
  async function goOn(): Promise<void> {
    const caller = await findCaller();
    if (caller?.userId !== userId) return location.reload();
    queries.setQueryData(sessionKey, caller);
    await refresh();
  }
  return (
    <dialog
      className="cover"
      aria-label="Sign in again"
      ref={show}
      onClose={({ currentTarget }) => show(currentTarget)}
    >
      <SignIn about="Your login has ended. Sign in again to go on where you were." onSignedIn={goOn} />
    </dialog>
  );
}

function show(dialog: HTMLDialogElement | null): void {
  if (dialog?.isConnected && !dialog.open) dialog.showModal();
}
