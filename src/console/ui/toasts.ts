import { notifications } from '@mantine/notifications';
import { messageOf } from '../api/errors.js';

const closeButtonProps = { 'aria-label': 'Dismiss' };

export function tell(message: string): void {
  notifications.show({ message, color: 'green', role: 'status', closeButtonProps });
}

export function tellFailure(error: unknown): void {
  notifications.show({ message: messageOf(error), color: 'red', autoClose: 12_000, closeButtonProps });
}
