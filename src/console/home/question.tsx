import { navigate } from 'wouter/use-browser-location';
import { Composer } from '../chat/composer.js';

/** The question travels in the history's state, so that no link can ask one in a person's name. */
export function Question({ disabled }: { disabled?: boolean }) {
  return (
    <Composer
      placeholder="Ask about your files"
      disabled={disabled}
      onSend={(question) => navigate('/chat', { state: { question } })}
    />
  );
}
