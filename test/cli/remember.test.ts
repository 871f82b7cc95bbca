import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { latestBefore, withEntry } from '../../shared/pipeline/memory/history.ts';
import { fabricast } from '../support/command-line.ts';
import { block, doc, dynamicDoc, fails, jq, lintRules, projectFolder, rules, show, text } from '../support/language.ts';

const remember = block('remember', `n = ${jq('.dynamic.item.n')}`);
const template = dynamicDoc(
  'input "items" { type = "json" }',
  'dynamic_items = inputs.items',
  'key = "{{ .dynamic.item.id }}"',
  remember,
  show('[.dynamic.item.id, .last.values.n]'),
  'schedule "daily" {\ncron = "0 7 * * *"\ninputs = { items = [] }\n}',
  block('publish stdout', `is_included = ${jq('.dynamic.item.skip | not')}`),
  block('publish local_file', `is_included = ${jq('.dynamic.item.fail')}`, 'path = "folder/"'),
);

function project() {
  const cwd = projectFolder(template);
  const render = async (day: number, items: object[], ...flags: string[]) => {
    const words = [
      'render',
      'document.d',
      '--at',
      `2031-05-0${day}T07:00:00Z`,
      '--input',
      `items=${JSON.stringify(items)}`,
    ];
    const { stdout, stderr } = await fabricast([...words, ...flags], { cwd });
    return stdout.replaceAll('\n', '') || stderr;
  };
  return { cwd, render };
}

describe('the command line', () => {
  test('remembers by key, and only what was delivered', async () => {
    const { cwd, render } = project();
    const items = (n: number, ...more: object[]) => ['a', 'b', 'c'].map((id, at) => ({ id, n, ...more[at] }));
    for (const flags of [[], ['--dry-run'], ['--publish', 'stdout']]) await render(1, items(0), ...flags);
    expect(existsSync(join(cwd, '.fabricast'))).toBe(false);
    await render(1, items(1), '--publish');
    await render(2, items(2, {}, { skip: true }, { fail: true }), '--publish');
    expect(await render(3, items(3).reverse())).toBe('["c",1]["b",1]["a",2]');
    expect(await render(3, items(3), '--schedule', 'daily')).toBe('["a",null]["b",null]["c",null]');
  });

  test('remembers nothing that could not be printed, and reports every failure', async () => {
    const { render } = project();
    const items = [
      { id: 'a', n: 1 },
      { id: 'b', n: 1, fail: true },
    ];
    const errors = await render(1, items, '--publish', '--out-file', '.');
    expect(errors.match(/^error: /gm)).toHaveLength(2);
    expect(await render(2, items)).toBe('["a",null]["b",null]');
  });

  test('gives a backfill what came before it, and keeps the later run', async () => {
    const { cwd, render } = project();
    for (const day of [1, 5]) await render(day, [{ id: 'a', n: day }], '--publish');
    expect(await render(3, [{ id: 'a', n: 3 }], '--publish')).toBe('["a",1]');
    expect(await render(6, [{ id: 'a' }])).toBe('["a",5]');

    const folder = join(cwd, '.fabricast/memory/d');
    for (const name of readdirSync(folder)) writeFileSync(join(folder, name), '{');
    expect(await render(6, [{ id: 'a' }])).toMatch(/memory file .* cannot be read.*delete it/s);
  });
});

describe('a remember block', () => {
  rules([
    ['makes .last null at first', doc('remember {}', show('.last')), 'null'],
    ['needs no key over a map', dynamicDoc('dynamic_items = { a = { n = 1 } }', remember, text('a')), 'a'],
    ['needs a key over a list', dynamicDoc('for_each_query = "[{}]"', remember, text('a')), fails('needs a "key"')],
    [
      'holds at most 1 MB',
      doc(block('remember', `a = ${jq('"x" * 1100000')}`), text('a')),
      fails('remember-too-large'),
    ],
  ]);
  lintRules([
    ['lint finds a list without a key', dynamicDoc('dynamic_items = [1]', 'remember {}'), fails('needs a "key"')],
    ['lint finds .last without it', doc(show('.last.time')), { warnings: ['Only a document with a remember block'] }],
  ]);
});

test('the history keeps the latest runs, each time once', () => {
  const times = [...Array.from({ length: 20 }, (_, index) => index), 19, 3];
  const entries = times.reduce((kept, time) => withEntry(kept, { time }), [] as { time: number }[]);
  expect(entries.map(({ time }) => time)).toEqual([19, 18, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8]);
  expect([19, 8].map((time) => latestBefore(entries, time)?.time)).toEqual([18, undefined]);
});
