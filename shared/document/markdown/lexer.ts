import { Lexer, type MarkedOptions, type Token, Tokenizer, type Tokens, type TokensList } from 'marked';
import { hasPlaceholder, type Placeholders } from './placeholders.ts';

export interface FootnoteToken {
  type: 'footnote';
  raw: string;
  label: string;
  tokens: Token[];
}

export interface FootnoteMarkToken {
  type: 'footnote-mark';
  raw: string;
  label: string;
}

/** Tokenizes CommonMark with tables, strikethrough, task lists and bare addresses. Raw HTML is treated as text. */
class ReportTokenizer extends Tokenizer {
  readonly #placeholders: Placeholders;

  constructor(placeholders: Placeholders) {
    super();
    this.#placeholders = placeholders;
  }

  override html(): undefined {
    return undefined;
  }

  // These two rules take 15 ms to compile, so they run only where they could match.
  override lheading(source: string): Tokens.Heading | undefined {
    return /^(?:[^\n]+\n)+? {0,3}[=-]/.test(source) ? super.lheading(source) : undefined;
  }

  override blockquote(source: string): Tokens.Blockquote | undefined {
    return /^ {0,3}>/.test(source) ? super.blockquote(source) : undefined;
  }

  /** Treats `[{{ .level }}]: {{ .message }}` as text. As a link definition, it would disappear from the output. */
  override def(source: string): Tokens.Def | undefined {
    const token = super.def(source);
    return token && !hasPlaceholder(token.tag) && !token.tag.startsWith('^') ? token : undefined;
  }

  /** Lets the author make a link from data with `<{{ .url }}>`. */
  override autolink(source: string): Tokens.Link | undefined {
    const [raw, text = ''] = /^<([^\s<>]+)>/.exec(source) ?? [];
    if (!raw || !hasPlaceholder(text)) return super.autolink(source);
    const address = this.#placeholders.restore(text);
    const link = super.autolink(`<${address}>`);
    if (link?.text !== address) return undefined;
    return { ...link, raw, text, href: link.href === address ? text : `mailto:${text}` };
  }

  /** Treats a tilde between digits as text. As strikethrough, `3~5 and 7~9` would show different numbers. */
  override inlineText(source: string): Tokens.Text | undefined {
    const token = super.inlineText(source);
    if (!token || !/^\d~\d/.test(source.slice(token.raw.length - 1))) return token;
    return { ...token, raw: `${token.raw}~`, text: `${token.text}~` };
  }

  /** `<br>` is the only tag that is recognized, so every `html` token is a line break. */
  override tag(source: string): Tokens.Tag | undefined {
    const raw = /^<br(?: ?\/)?>/i.exec(source)?.[0];
    return raw ? { type: 'html', raw, text: raw, inLink: false, inRawBlock: false, block: false } : undefined;
  }
}

/** A line ending counts as markup only at an end of the text or beside a space, where it is more than a break. */
const HAS_MARKUP = /[\\`*_~[<&@]|:\/\/|www\.|(?<!\S)\n|\n(?!\S)/i;
/** A line that starts with anything but a word or a plain number may start a block other than a paragraph. */
const HAS_BLOCKS = /(?:^|\n(?!\n))(?![A-Za-z\u00c0-\u1fff\u3040-\uf8ff]|\d+(?![\d.)]))/;
const LIST_ITEM = /^(\*|\d{1,9}\.) (.*\S)$/;
/** A footnote continues to the end of its paragraph, and through any indented paragraphs after it. */
const FOOTNOTE =
  /^ {0,3}\[\^([^\]\s]+)\]:[ \t]*(.*(?:\n(?! {0,3}(?:\[\^[^\]\s]+\]:|[#>*+-]+ |```)).*\S.*|\n+ {4}.*)*)\n*/;
const FOOTNOTE_START = /\n {0,3}\[\^[^\]\s]+\]:|\n\n/;
const FOOTNOTE_MARK = /^\[\^([^\]\s]+)\]/;

const EXTENSIONS: MarkedOptions['extensions'] = {
  renderers: {},
  childTokens: {},
  block: [
    function footnote(source): FootnoteToken | undefined {
      const [raw, label = '', text = ''] = FOOTNOTE.exec(source) ?? [];
      if (!raw) return undefined;
      return { type: 'footnote', raw, label, tokens: this.lexer.blockTokens(text.replace(/^ {4}/gm, ''), []) };
    },
  ],
  // A footnote may follow a paragraph without an empty line. The search ends with the paragraph.
  startBlock: [
    (source) => {
      const found = FOOTNOTE_START.exec(source);
      return found && found[0] !== '\n\n' ? found.index + 1 : undefined;
    },
  ],
  inline: [
    function footnoteMark(source): FootnoteMarkToken | undefined {
      const [raw, label = ''] = FOOTNOTE_MARK.exec(source) ?? [];
      return raw && this.lexer instanceof ReportLexer && this.lexer.hasFootnote(label)
        ? { type: 'footnote-mark', raw, label }
        : undefined;
    },
  ],
};

/** Data may contain a thousand `>` in a row. Anything nested deeper than this stays text, to protect the stack. */
const MAX_DEPTH = 50;

export class ReportLexer extends Lexer {
  /** All footnotes that have been read, in order. */
  readonly footnotes: FootnoteToken[] = [];
  readonly #labels = new Set<string>();
  readonly #placeholders: Placeholders;
  #depth = 0;

  constructor(placeholders: Placeholders) {
    super({ gfm: true, breaks: true, tokenizer: new ReportTokenizer(placeholders), extensions: EXTENSIONS });
    this.#placeholders = placeholders;
  }

  hasFootnote(label: string): boolean {
    return this.#labels.has(this.#placeholders.restore(label));
  }

  /** Reads the blocks of a whole text. Most are only paragraphs or a simple list, and need none of the block rules. */
  scan(source: string): Token[] {
    if (HAS_BLOCKS.test(source)) return this.#simpleList(source) ?? this.blockTokens(source, []);
    return source
      .split(/(\n{2,})/)
      .map((raw, index) =>
        index % 2 ? { type: 'space', raw } : { type: 'paragraph', raw, text: raw, tokens: this.inline(raw) },
      );
  }

  override blockTokens(source: string, tokens?: Token[], isClipped?: boolean): Token[];
  override blockTokens(source: string, tokens?: TokensList, isClipped?: boolean): TokensList;
  override blockTokens(source: string, tokens: Token[] = [], isClipped = false): Token[] {
    const known = tokens.length;
    this.#nested(source, tokens, () => super.blockTokens(source, tokens, isClipped));
    for (const token of tokens.slice(known)) {
      if (token.type !== 'footnote') continue;
      this.footnotes.push(token as FootnoteToken);
      this.#labels.add(this.#placeholders.restore(token.label));
    }
    return tokens;
  }

  /** Most lines hold no markup, and need none of the inline rules. */
  override inlineTokens(source: string, tokens: Token[] = []): Token[] {
    if (source === '' || HAS_MARKUP.test(source)) {
      return this.#nested(source, tokens, () => super.inlineTokens(source, tokens));
    }
    for (const [index, line] of source.split('\n').entries()) {
      if (index > 0) tokens.push({ type: 'br', raw: '\n' });
      asText(line, tokens);
    }
    return tokens;
  }

  /** Reads a list as `content list` writes it, if each item is one line of a paragraph. */
  #simpleList(source: string): Token[] | undefined {
    if (!source.endsWith('\n')) return undefined;
    const ordered = !source.startsWith('*');
    const lines: { raw: string; text: string }[] = [];
    for (const raw of source.slice(0, -1).split('\n')) {
      const [, marker, text = ''] = LIST_ITEM.exec(raw) ?? [];
      if (HAS_BLOCKS.test(text) || (marker !== '*') !== ordered) return undefined;
      lines.push({ raw, text });
    }
    const items = lines.map(({ raw, text }, index): Tokens.ListItem => {
      const tokens = [{ type: 'text', raw: text, text, tokens: this.inline(text) }];
      const ending = index < lines.length - 1 ? '\n' : '';
      return { type: 'list_item', raw: raw + ending, task: false, loose: false, text, tokens };
    });
    return [{ type: 'list', raw: source, ordered, start: '', loose: false, items }];
  }

  #nested(source: string, tokens: Token[], read: () => Token[]): Token[] {
    if (this.#depth >= MAX_DEPTH) return asText(source, tokens);
    this.#depth++;
    const known = tokens.length;
    try {
      return read();
    } catch (error) {
      // A paragraph of many megabytes exhausts the stack of a regular expression.
      if (!(error instanceof RangeError)) throw error;
      tokens.length = known;
      return asText(source, tokens);
    } finally {
      this.#depth--;
    }
  }
}

function asText(source: string, tokens: Token[]): Token[] {
  tokens.push({ type: 'text', raw: source, text: source });
  return tokens;
}
