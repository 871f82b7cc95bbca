import { unicodePattern } from '../../core/unicode-pattern.ts';

const LETTER_OR_DIGIT = unicodePattern(String.raw`[\p{L}\p{Nd}]`);

/** Gives each heading of a document an id that no other has. */
export class HeadingIds {
  /** For each id in use, the last suffix that was given to a duplicate of it. */
  readonly #suffixes = new Map<string, number>();

  next(text: string): string {
    const base =
      text
        .trim()
        .toLowerCase()
        .replace(/[\s_]/g, '-')
        .replace(/[^a-z\d-]/gu, (other) => (other > '~' && LETTER_OR_DIGIT().test(other) ? other : '')) || 'heading';
    let suffix = this.#suffixes.get(base) ?? 0;
    let id = base;
    while (this.#suffixes.has(id)) id = `${base}-${++suffix}`;
    this.#suffixes.set(id, 0).set(base, suffix);
    return id;
  }
}
