import { hasLiteral, joinMarkup, type Markup, printedText } from '../core/markup.ts';
import { unicodePattern } from '../core/unicode-pattern.ts';
import type { CellDraft, Draft, TableDraft } from './draft.ts';
import { type MarkdownParser, toCell } from './markdown/parser.ts';
import { quote, writeBlocks, writeCallout } from './markdown/write-blocks.ts';
import type { Cell, Table } from './table.ts';
import type { Node, Origin, Section } from './tree.ts';
import { plainText } from './walk.ts';

/** The parser's second pass over one draft. */
export type Finish = () => Exclude<Node, Section>;

type Parsable = Exclude<Draft, { type: 'frontmatter' }>;

const INSIDE_WORD = unicodePattern(String.raw`(?<=[\p{L}\d])[*~](?=[\p{L}\d])`);
const BULLETS = { unordered: '* ', tasklist: '* [ ] ' };

/** Does the parser's first pass over a draft. The node keeps the author's Markdown, unless it holds text from data. */
export function scanDraft(draft: Parsable, parser: MarkdownParser): Finish {
  const { name, templatePath = '', markdown } = draft;
  const origin: Origin = { ...(name && { name }), templatePath, ...(markdown !== undefined && { markdown }) };
  const finish = scan(draft, parser);
  return () => {
    parser.templatePath = templatePath;
    return { ...finish(), ...origin };
  };
}

function scan(draft: Parsable, parser: MarkdownParser): Finish {
  switch (draft.type) {
    case 'prose': {
      const finish = scanBlocks(draft.source, parser);
      return () => ({ type: 'prose', ...finish() });
    }
    case 'quote':
    case 'callout': {
      const { source, ...rest } = draft;
      const finish = scanBlocks(source, parser);
      return () => {
        const { children, markdown } = finish();
        return {
          ...rest,
          children,
          markdown: rest.type === 'quote' ? quote(markdown) : writeCallout(rest.title, markdown),
        };
      };
    }
    case 'heading': {
      const { level, source } = draft;
      const written = joinMarkup([`${'#'.repeat(level)} `, source]);
      const tokens = parser.scan(written);
      return () => {
        const [parsed] = parser.blocks(tokens);
        return { ...(parsed?.type === 'heading' ? parsed : parser.heading(level, [])), ...keptSource(written) };
      };
    }
    case 'list':
      return scanList(draft, parser);
    case 'image':
      return () => {
        const written = joinMarkup(['![', draft.alt, '](', draft.src, ')']);
        const content = parser.line(written);
        const [image] = content;
        // If the address is not allowed, only the alternative text remains.
        return { ...(image?.type === 'image' ? image : { type: 'paragraph', content }), ...keptSource(written) };
      };
    case 'table':
      return () => parseTable(draft, parser);
    case 'contents':
      return () => ({ type: 'contents', ordered: draft.ordered, entries: [] });
    case 'chart': {
      const { preview: _preview, ...chart } = draft;
      return () => chart;
    }
    case 'code':
    case 'kpis':
    case 'cover':
      return () => draft;
  }
}

function keptSource(source: Markup): Origin {
  return hasLiteral(source) ? {} : { markdown: printedText(source) };
}

function scanBlocks(source: Markup, parser: MarkdownParser): () => { children: Node[]; markdown: string } {
  const tokens = parser.scan(source);
  return () =>
    hasLiteral(source)
      ? parser.blocksWithMarkdown(tokens)
      : { children: parser.blocks(tokens), markdown: printedText(source) };
}

/** An item may start with a checkbox or hold a block, such as a heading, so the lines are parsed as one list. */
function scanList({ style, items }: Extract<Draft, { type: 'list' }>, parser: MarkdownParser): Finish {
  const lines = items.flatMap((item, index) => [style === 'ordered' ? `${index + 1}. ` : BULLETS[style], item, '\n']);
  const source = joinMarkup(lines);
  const tokens = parser.scan(source);
  return () => {
    const children = parser.blocks(tokens);
    const markdown = hasLiteral(source) ? `${writeBlocks(children)}\n` : printedText(source);
    const [list] = children;
    // An item such as `**` turns its line into a horizontal rule, which splits the list.
    return children.length === 1 && list?.type === 'list'
      ? { ...list, markdown }
      : { type: 'prose', children, markdown };
  };
}

function parseTable({ columns, groups, ...rest }: TableDraft, parser: MarkdownParser): Table {
  const parse = (cell: CellDraft): Cell => (isParsed(cell) ? cell : parseCell(cell, parser));
  return {
    ...rest,
    columns: columns.map((column) => ({ ...column, header: parse(column.header) })),
    groups: groups.map((group) => ({
      ...group,
      rows: group.rows.map((row) => (row.every(isParsed) ? row : row.map(parse))),
    })),
  };
}

function isParsed(cell: CellDraft): cell is Cell {
  return typeof cell === 'string' || !('source' in cell);
}

function parseCell({ source, ...typed }: Exclude<CellDraft, Cell>, parser: MarkdownParser): Cell {
  // In a table a pipe is escaped even inside a code span.
  const withPipes = (text: string): string => text.replace(/\\./g, (pair) => (pair === '\\|' ? '|' : pair));
  const line = [source].flat().map((piece) => (typeof piece === 'string' ? withPipes(piece) : piece));
  let parsed = toCell(parser.line(line));
  if (typeof parsed !== 'string' && typeof source === 'string' && INSIDE_WORD().test(source)) {
    // HTML shows these as emphasis, but the plain text must keep them, or a workbook would hold 234 for 2*3*4.
    parsed = {
      ...parsed,
      text: plainText(parser.line(withPipes(source).replace(new RegExp(INSIDE_WORD(), 'gu'), '\\$&'))),
    };
  }
  const { markdown } = keptSource(source);
  const isSame = markdown === undefined || markdown === parsed;
  if (isSame && Object.keys(typed).length === 0) return parsed;
  return { ...typed, ...(typeof parsed === 'string' ? { text: parsed } : parsed), ...(!isSame && { markdown }) };
}
