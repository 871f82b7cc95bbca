import { unicodePattern } from '../../core/unicode-pattern.ts';
import { escapeMarkdown } from '../../gotemplate/escape-markdown.ts';
import type { Inline } from '../tree.ts';

/** Matches one character of each pattern that would turn a bare address into a link. */
const ADDRESS_SIGNS = /:(?=\/\/)|@|(?<=www)\./gi;
const MARKS = { strong: '**', emphasis: '*', strike: '~~' };
const WORD_CHARACTER = unicodePattern(String.raw`[^\s\p{P}\p{S}]`);

/** Escapes text so that it is shown literally anywhere in Markdown, and never becomes a link. */
export function writeText(text: string): string {
  return escapeMarkdown(text).replace(ADDRESS_SIGNS, '\\$&');
}

/** @param isOneLine Set for a heading or a cell, which cannot contain a line ending. */
export function writeInline(content: readonly Inline[], isOneLine = false): string {
  const merged = mergeTexts(content);
  const parts = merged.map((inline, index) => {
    const [before, after] = [merged[index - 1], merged[index + 1]];
    if (inline.type === 'break') {
      // Two line ends in a row would end the paragraph.
      return inline.isTag || isOneLine || !before || !after || before.type === 'break' ? '<br>' : '\n';
    }
    const written = write(inline, isOneLine);
    if (inline.type !== 'text') return written;
    // A space needs its entity only at the edge of a line or of a style.
    const inLine = (other: Inline | undefined): boolean => other !== undefined && other.type !== 'break';
    const started = inLine(before) && inline.text.startsWith(' ') ? written.replace(/^&#32;/, ' ') : written;
    const ended = inLine(after) && inline.text.endsWith(' ') ? started.replace(/&#32;$/, ' ') : started;
    return before?.type === 'footnote' ? ended.replace(/^[:(]/, '\\$&') : ended;
  });
  for (const [index, { type }] of merged.entries()) if (type in MARKS) keepStyleOpen(parts, index);
  return parts.join('');
}

/** The part of a link or an image between its parentheses. */
export function writeDestination(address: string, title: string): string {
  const quoted = title && ` "${title.replace(/["\\&]/g, '\\$&').replace(/\s/g, ' ')}"`;
  return (address.replace(/[()]/g, '\\$&').replace(/&(?=#?\w+;)/g, '&amp;') || '<>') + quoted;
}

function write(inline: Exclude<Inline, { type: 'break' }>, isOneLine: boolean): string {
  switch (inline.type) {
    case 'text':
    case 'literal':
      return writeText(inline.text);
    case 'code':
      return writeCodeSpan(inline.text);
    case 'strong':
    case 'emphasis':
    case 'strike':
      return MARKS[inline.type] + writeInline(inline.content, isOneLine) + MARKS[inline.type];
    case 'link':
      return `[${writeInline(inline.content, true)}](${writeDestination(inline.address, inline.title)})`;
    case 'image':
      return `![${writeText(inline.alt)}](${writeDestination(inline.address, inline.title)})`;
    case 'footnote':
      return `[^${inline.label}]`;
  }
}

/** Whether a character is markup depends on its neighbours, so texts are escaped together. */
function mergeTexts(content: readonly Inline[]): Inline[] {
  const merged: Inline[] = [];
  for (const inline of content) {
    const last = merged.at(-1);
    if (inline.type !== 'text' && inline.type !== 'literal') merged.push(inline);
    else if (last?.type === 'text') last.text += inline.text;
    else merged.push({ type: 'text', text: inline.text });
  }
  return merged;
}

/** In `a**(b)**c` the stars are not markup, being between a letter and punctuation. Write the letter as an entity. */
function keepStyleOpen(parts: string[], index: number): void {
  const inner = [...(parts[index] ?? '').replace(/^[*~]+|[*~]+$/g, '')];
  const entity = (letter: string): string => (WORD_CHARACTER().test(letter) ? `&#${letter.codePointAt(0)};` : letter);
  const [before, after] = [parts[index - 1], parts[index + 1]];
  if (before && !WORD_CHARACTER().test(inner[0] ?? '')) parts[index - 1] = before.replace(/.$/u, entity);
  if (after && !WORD_CHARACTER().test(inner.at(-1) ?? '')) parts[index + 1] = after.replace(/^./u, entity);
}

function writeCodeSpan(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((max, { length }) => Math.max(max, length), 0);
  const marks = '`'.repeat(longest + 1);
  // Markdown parsers remove one space from each end, if both ends have one.
  const padding = /^`|`$|^ .*[^ ].* $/s.test(text) ? ' ' : '';
  return marks + padding + text + padding + marks;
}
