import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatDocument } from '../../shared/formats/formats.ts';
import { projectWith } from '../support/documents.ts';
import { block, doc, fails, lintRules, rules, warns } from '../support/language.ts';
import { elementsOf, RENDERERS, treeOf } from '../support/renderers.ts';

const table = (rows, columns, ...more) =>
  doc(block('content table', `rows = ${JSON.stringify(rows)}`, `columns = [${columns}]`, ...more));
const column = (values, keys) =>
  table(
    values.map((n) => ({ k: 'k', n })),
    `{ field = "k" }, { field = "n", ${keys} }`,
  );
const lastLine = (line) => expect.stringMatching(new RegExp(`${line.replace(/[|*.+$]/g, '\\$&')}\n$`));

describe('a total', () => {
  test.each([
    [[0.1, 0.2], 'total = "sum", format = "number", decimals = 17', '0.30000000000000000'],
    [['9007199254740993', 1], 'total = "sum", format = "integer"', '9,007,199,254,740,994'],
    [[1e21, 1e-7, -1e21], 'total = "sum", decimals = 7', '0.0000001'],
    [[1, null, '', 2], 'total = "average"', '1.5'],
    [['a', null, 'b'], 'total = "count"', '2'],
    [[10, '9', -1], 'total = "max"', '10'],
    [['2031-05-02', '2030-01-01'], 'total = "min", format = "date"', 'Jan 1, 2030'],
    [[-0.001, 0], 'total = "sum", decimals = 2', '0.00'],
  ])('of %j with %s is %s', async (values, keys, total) => {
    expect(await RENDERERS.markdown(await treeOf(column(values, keys)))).toEqual(lastLine(`|**Total**|**${total}**|`));
  });

  test('in the only column has its label beside it', async () => {
    expect(await RENDERERS.markdown(await treeOf(table([{ n: 2 }], '{ field = "n", total = "sum" }')))).toEqual(
      lastLine('|**Total: 2**|'),
    );
  });

  test('of a pivot is over the rows, not over its cells', async () => {
    const rows = [
      ['a', 'x', 1],
      ['a', 'x', 3],
      ['a', 'y', 8],
    ].map(([r, c, n]) => ({ r, c, n }));
    const pivot = block(
      'content pivot',
      `rows = ${JSON.stringify(rows)}`,
      'row_field = "r"',
      'column_field = "c"',
      'value_field = "n"',
      'total = "average"',
    );
    expect(await RENDERERS.markdown(await treeOf(doc(pivot)))).toContain('|a|2|8|4|');
  });

  test('of a pivot of small numbers is not shown as 0', async () => {
    const fields = ['row_field = "r"', 'column_field = "c"', 'value_field = "n"'];
    const pivot = block('content pivot', 'rows = [{ r = "a", c = "x", n = 0.0042 }]', ...fields);
    expect(await RENDERERS.markdown(await treeOf(doc(pivot)))).toContain('|a|0.0042|0.0042|');
  });

  test('on the page is the exact sum of the rows, for any grouping, limit and locale', async () => {
    const rows = fc.array(
      fc.record({ g: fc.constantFrom('a', 'b', 'c', null), units: fc.bigInt(-(10n ** 13n), 10n ** 13n) }),
      { minLength: 1, maxLength: 25 },
    );
    const locales = fc.constantFrom('en', 'de-DE', 'fr', 'de-CH', 'hi-IN', 'ar-EG', 'ja');
    const holds = async (given, locale, isGrouped, limit, places) => {
      const write = (own) =>
        new Intl.NumberFormat(locale, { minimumFractionDigits: places }).format(
          `${own.reduce((sum, { units }) => sum + units, 0n)}e-${places}`,
        );
      const data = given.map(({ g, units }) => ({ g, n: Number(`${units}e-${places}`) }));
      const source = table(
        data,
        `{ field = "g" }, { field = "n", total = "sum", decimals = ${places} }`,
        isGrouped ? 'group_by = "g"' : '',
        `limit = ${limit}`,
      );
      const page = elementsOf(await RENDERERS.html(await treeOf(source.replace('{\n', `{\nlocale = "${locale}"\n`))));
      const shown = (role) =>
        [...page.querySelectorAll(`tr.${role} td:last-child`)].map(({ textContent }) => textContent);
      expect(shown('total')).toEqual([write(given)]);
      const groups = isGrouped
        ? [...new Set(given.map(({ g }) => g))].map((name) => given.filter(({ g }) => g === name))
        : [];
      const started = groups.filter(
        (_, index) => groups.slice(0, index).flat().length < (limit ?? Number.POSITIVE_INFINITY),
      );
      expect(shown('subtotal')).toEqual(started.map(write));
      expect(page.querySelectorAll('tbody tr:not([class])')).toHaveLength(
        Math.min(limit ?? given.length, given.length),
      );
    };
    await fc.assert(fc.asyncProperty(rows, locales, fc.boolean(), fc.option(fc.nat(30)), fc.nat(5), holds), {
      seed: 15,
      numRuns: 120,
    });
  });
});

describe('a field', () => {
  rules([
    [
      'is literal without autoescape too',
      table([{ a: '2*3*4 | https://a.example' }], '{ field = "a" }'),
      '|A|\n|---|\n|2\\*3\\*4 \\| https\\://a.example|\n',
    ],
    [
      'may be a path, or a key with a dot',
      table([{ a: { b: 'x' }, 'c.d': 'y' }], '{ field = "a.b" }, { field = "c.d" }'),
      '|A b|C d|\n|---|---|\n|x|y|\n',
    ],
    [
      'may be missing from some rows',
      table([{ dueDate: 'x' }, {}], '{ field = "dueDate" }'),
      '|Due date|\n|---|\n|x|\n||\n',
    ],
    ['keeps a code as it is', table([{ a: '01234' }], '{ field = "a" }'), '|A|\n|---|\n|01234|\n'],
    [
      'loses no digit without a format',
      table([{ a: 0.004 }, { a: 1200 }], '{ field = "a" }'),
      '|A|\n|---:|\n|0.004|\n|1,200.000|\n',
    ],
    [
      'that no row has is an error',
      table([{ amount: 1 }], '{ field = "amonut" }'),
      fails(/has the field "amonut" Did you mean "amount"/),
    ],
    [
      'or a group',
      table([{ a: 1, region: 1 }], '{ field = "a" }', 'group_by = "regoin"'),
      fails('Did you mean "region"'),
    ],
    [
      'that does not fit names its row',
      column([1, 'n/a'], 'format = "integer"'),
      fails('needs a number, but this is "n/a" (in the field "n") (in row 2)'),
    ],
    [
      'and so does one that is no date',
      column(['02.05.2031'], 'format = "date"'),
      fails(/ISO 8601.*"02.05.2031".*row 1/),
    ],
    ['needs a currency', column([1], 'format = "currency"'), fails('currency = "EUR"')],
    ['has a known tone', column([1], 'tone = "red"'), fails('"tone" must give one of')],
    [
      'links only where it may',
      table([{ a: 'x' }], '{ field = "a", link = "javascript:x" }'),
      warns('|A|\n|---|\n|x|\n', 'is left out'),
    ],
    [
      'leaves out a link that lacks a value',
      table([{ a: 'x', id: null }], '{ field = "a", link = "https://example.com/{{ .row.value.id }}" }'),
      warns('|A|\n|---|\n|x|\n', 'has no value'),
    ],
    [
      'ignores a width that is not a percentage, as Fabric does',
      table([1], '{ header = "a", value = "b", width = 10 }'),
      warns('|a|\n|---|\n|b|\n', 'not a percentage'),
    ],
    [
      'and an unknown key',
      table([1], '{ header = "a", value = "b", note = 1 }'),
      warns('|a|\n|---|\n|b|\n', 'Unknown key "note"'),
    ],
  ]);
  lintRules([
    ['is needed for a total', table([], '{ header = "a", value = "b", total = "sum" }'), fails('needs a "field"')],
    ['of dates has no sum', table([], '{ field = "a", format = "date", total = "sum" }'), fails('have no sum')],
    ['has a known format', table([], '{ field = "a", format = "percnet" }'), fails('Did you mean "percent"')],
  ]);
});

test('a table without rows or columns says so, and still has its sheet', async () => {
  const document = await treeOf(doc('content table { rows = [] }'));
  expect(RENDERERS.text(document)).toBe('No data\n');
  const project = projectWith();
  expect(Buffer.from(await formatDocument(document, 'xlsx', project)).includes('sheet1.xml')).toBe(true);
  expect(project.warnings).toEqual([]);
});
