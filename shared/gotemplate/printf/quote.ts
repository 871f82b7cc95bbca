import { unicodePattern } from '../../core/unicode-pattern.ts';

const SHORT_ESCAPES = new Map(
  Object.entries({ '\x07': 'a', '\b': 'b', '\f': 'f', '\n': 'n', '\r': 'r', '\t': 't', '\v': 'v', '\\': '\\' }),
);
const NOT_PRINTABLE = unicodePattern(String.raw`["'\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]`, 'g');
const NOT_ASCII = /["'\\]|[^ -~]/gu;

/** Go's `strconv.Quote`. */
export function quote(text: string, mark = '"', asciiOnly = false): string {
  // The Unicode pattern is slow to compile, and for ASCII text the other one gives the same result.
  const pattern = asciiOnly || !/[^\0-~]/.test(text) ? NOT_ASCII : NOT_PRINTABLE();
  const escaped = text.replace(pattern, (character) => {
    if (character === '"' || character === "'") return character === mark ? `\\${mark}` : character;
    return `\\${SHORT_ESCAPES.get(character) ?? numericEscape(character.codePointAt(0) ?? 0)}`;
  });
  return mark + escaped + mark;
}

function numericEscape(code: number): string {
  const digits = code.toString(16);
  if (code < 0x80) return `x${digits.padStart(2, '0')}`;
  return code <= 0xffff ? `u${digits.padStart(4, '0')}` : `U${digits.padStart(8, '0')}`;
}
