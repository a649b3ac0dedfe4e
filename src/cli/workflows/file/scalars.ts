import { type DescField, ScalarType } from '@bufbuild/protobuf';
import { numberOf, wordsOf } from '../words.js';

type Reading = { readonly value: string | number | boolean } | { readonly expected: string };

/** Reads text by the type of the field that it is for, and not by its looks. */
export function readScalar(field: DescField, text: string): Reading {
  const word = text.trim();
  if (field.enum) {
    const value = numberOf(field.enum, word);
    return value ? { value } : { expected: `one of ${wordsOf(field.enum).join(', ')}` };
  }
  switch (field.scalar) {
    case ScalarType.BOOL:
      if (/^(true|yes|on)$/i.test(word)) return { value: true };
      return /^(false|no|off)$/i.test(word) ? { value: false } : { expected: 'true or false' };
    case ScalarType.INT32:
      return /^[-+]?\d{1,9}$/.test(word)
        ? { value: Number(word) }
        : { expected: 'a whole number of up to 9 digits' };
    case ScalarType.DOUBLE:
      return /^[-+]?\d*\.?\d+$/.test(word) ? { value: Number(word) } : { expected: 'a number such as 0.7' };
    default:
      return { value: text };
  }
}
