import fc from 'fast-check';
import { Lexer } from 'marked';
import { expect, test } from 'vitest';
import { ReportLexer } from '../../shared/document/markdown/lexer.ts';
import { Placeholders } from '../../shared/document/markdown/placeholders.ts';

const shape = (tokens) =>
  tokens.map(({ type, raw, ordered, loose, task, tokens = [], items = [] }) => [
    { type, raw, ordered, loose, task },
    shape([...tokens, ...items]),
  ]);

function expectSameAsMarked(markdown) {
  const lexer = new ReportLexer(new Placeholders());
  const ours = lexer.scan(markdown);
  lexer.lex('');
  expect(shape(ours)).toEqual(shape(new Lexer({ gfm: true, breaks: true }).lex(markdown)));
}

test('skipping the rules that cannot match changes no token', () => {
  const plain = fc.constantFrom('', 'a', 'b  c ', 'é *x*', '12 of', '1', 'a | b', 'a  ');
  const indent = fc.constantFrom('', '', ' ', '   ', '    ', '\t');
  const start = fc.constantFrom('', 'a', '===', '=', '---', '-', '- a', '1. a', '12) a', '> a', '>', '# a', '-|-');
  const marked = fc.tuple(indent, start).map((parts) => parts.join(''));
  const line = fc.oneof({ arbitrary: plain, weight: 2 }, { arbitrary: marked, weight: 1 });
  const source = fc.array(line, { maxLength: 8 }).map((lines) => lines.join('\n'));
  fc.assert(fc.property(source, expectSameAsMarked), { seed: 1, numRuns: 3000 });
});

test('a simple list, and one that is nearly so, has the tokens that the block rules give', () => {
  const simple = fc.constantFrom('a', 'b  c', 'é *x*', '12 of', 'a | b', 'a\tb', 'a\\', 'a `b', 'a [b](c)', 'a: b');
  const other = fc.constantFrom('', ' a', 'a ', '[ ] a', '# a', '1. a', '* a', '**', 'a\nb', 'a\n', 'a\u00a0');
  const text = fc.oneof({ arbitrary: simple, weight: 6 }, { arbitrary: other, weight: 1 });
  const markers = fc.constantFrom(['*'], ['1.', '2.'], ['9.', '10.'], ['*', '1.'], ['1.', '*'], ['1234567890.']);
  const source = fc
    .tuple(markers, fc.array(text, { minLength: 1, maxLength: 4 }), fc.constantFrom('\n', '\n', '', '\n\n'))
    .map(
      ([marks, texts, end]) => texts.map((item, index) => `${marks[index % marks.length]} ${item}`).join('\n') + end,
    );
  fc.assert(fc.property(source, expectSameAsMarked), { seed: 1, numRuns: 3000 });
});
