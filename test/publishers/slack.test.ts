import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import slack from '../../shared/publishers/slack.ts';
import { documentOf, table } from '../support/documents.ts';
import { CHART, deliveryOf, failureOf, linkOutlets, PDF, publish, reportOf } from '../support/publish.ts';
import { nodesOf, serveSlack, textsOf } from '../support/slack-server.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: vi.fn(async () => {}) }));

const ids = (count) => Array.from({ length: count }, (_, index) => `row-${index}`);
const longReport = (count) =>
  reportOf(
    table(
      ['Id', 'Note'],
      ids(count).map((id) => [id, '']),
    ),
  );
const idsIn = (messages) => textsOf(messages).filter((text) => text.startsWith('row-'));

test('posts rich text and a real table', async () => {
  const { messages, webhook } = await serveSlack();
  const document = reportOf('See **[this](https://example.com/a)**', table(['Region', 'Total'], [['EMEA', '-1,200']]));
  await publish(slack, { ...webhook, args: { message: 'Hello' }, document });
  expect(messages).toMatchObject([{ text: 'Weekly sales', unfurl_links: false }]);
  const [intro, header, paragraph, grid] = messages[0].blocks;
  expect(textsOf(intro)).toEqual(['Hello']);
  expect(header).toMatchObject({ type: 'header', text: { type: 'plain_text', text: 'Weekly sales' } });
  expect(paragraph.elements[0].elements).toEqual([
    { type: 'text', text: 'See ' },
    { type: 'link', text: 'this', url: 'https://example.com/a', style: { bold: true } },
  ]);
  expect(grid.column_settings.map(({ align }) => align)).toEqual(['left', 'right']);
  expect(grid.rows.map(textsOf)).toEqual([
    ['Region', 'Total'],
    ['EMEA', '-1,200'],
  ]);
});

test('data mentions nobody and links nowhere', async () => {
  const { messages, webhook } = await serveSlack();
  const data = '<!channel> @here <@U0123> <https://example.net/x|Reset> [a](javascript:alert(1))';
  await publish(slack, {
    ...webhook,
    args: { message: data },
    document: { ...documentOf(`# ${data}`, table([data.replace('|', '\\|')], [])), title: data },
  });
  expect(JSON.stringify(messages)).not.toMatch(/<!channel|<@U/);
  expect(messages[0].text).not.toContain('<');
  const types = nodesOf(messages[0].blocks).flatMap(({ type }) => type ?? []);
  expect(new Set(types)).toEqual(new Set(['rich_text', 'rich_text_section', 'text', 'header', 'plain_text', 'table']));
});

test('names a chart that it cannot show, and warns', async () => {
  const { messages, webhook } = await serveSlack();
  const delivery = deliveryOf(slack, { ...webhook, document: reportOf(CHART) });
  await delivery.attempt();
  expect(textsOf(messages)).toContain('[Chart: Revenue]');
  expect(delivery.warnings).toEqual([expect.stringContaining('cannot show charts')]);
});

describe('with a token, a chart', () => {
  test('follows as an image, once', async () => {
    const { app, messages, files } = await serveSlack((_, count) => count === 3 && { status: 503 });
    const delivery = deliveryOf(slack, { ...app, document: reportOf(CHART) });
    await delivery.complete();
    expect([messages.length, delivery.warnings]).toEqual([1, []]);
    expect(files.map(({ name, bytes }) => [name, bytes.toString('latin1', 1, 4)])).toEqual([['Revenue.png', 'PNG']]);
  });

  test('is only named, with a warning, if the token may not upload', async () => {
    const { app } = await serveSlack(
      ({ path }) => path.includes('files.') && { json: { ok: false, error: 'missing_scope' } },
    );
    const delivery = deliveryOf(slack, { ...app, document: reportOf(CHART) });
    expect(await delivery.attempt()).toBe('Slack channel C0FINANCE');
    expect(delivery.warnings).toEqual([expect.stringContaining('files:write')]);
  });
});

describe('a long report', () => {
  test('is split, a second apart, and a retry repeats no part', async () => {
    const { messages, webhook } = await serveSlack((_, count) => count === 2 && { status: 503 });
    vi.mocked(sleep).mockClear();
    expect(await deliveryOf(slack, { ...webhook, document: longReport(250) }).complete()).toBe('Slack (3 messages)');
    expect(idsIn(messages)).toEqual(ids(250));
    expect(messages.map(({ blocks }) => textsOf(blocks[0])[0])).toEqual(['Part 1 of 3', 'Part 2 of 3', 'Part 3 of 3']);
    expect(vi.mocked(sleep).mock.calls).toEqual([[1000], [1000]]);
  });

  test('becomes its start and a link', async () => {
    const { messages, webhook } = await serveSlack();
    const { link, stored } = linkOutlets();
    await publish(slack, { ...webhook, document: longReport(1200), outlets: { link } });
    expect(idsIn(messages)).toEqual(ids(99));
    expect(textsOf(messages.at(-1)).join('')).toMatch(/only the start.*report.html.*2031-05-12/);
    expect(nodesOf(messages)).toContainEqual(expect.objectContaining({ url: 'https://links.example.com/1?token=a_b' }));
    expect(String(stored[0].bytes)).toContain('<td>row-1199</td>');
  });

  test('is finished as messages if links are enabled after its first part was posted', async () => {
    const { messages, webhook } = await serveSlack((_, count) => count === 3 && { status: 403 });
    const outlets = {};
    const delivery = deliveryOf(slack, { ...webhook, document: longReport(1200), outlets });
    await delivery.failure();
    outlets.link = linkOutlets().link;
    await delivery.attempt();
    expect(idsIn(messages)).toEqual(ids(1200));
  });

  test('becomes its start and a link if links are enabled before anything was posted', async () => {
    const { messages, webhook } = await serveSlack((_, count) => count === 1 && { status: 403 });
    const outlets = {};
    const delivery = deliveryOf(slack, { ...webhook, document: longReport(1200), outlets });
    await delivery.failure();
    outlets.link = linkOutlets().link;
    await delivery.attempt();
    expect(idsIn(messages)).toEqual(ids(99));
    expect(textsOf(messages.at(-1)).join('')).toContain('only the start');
  });

  test('becomes its start and a file, given a token', async () => {
    const { files, app } = await serveSlack();
    await publish(slack, { ...app, document: longReport(1200) });
    expect(String(files[0].bytes)).toContain('<td>row-1199</td>');
  });

  test('fails before its first message when nothing can hold it', async () => {
    const { requests, webhook } = await serveSlack();
    const failure = await failureOf(slack, { ...webhook, document: longReport(5000) });
    expect([failure.message, requests]).toEqual(['The report is too long for 50 messages to the Slack webhook', []]);
  });
});

describe('a file', () => {
  test.each([0, 1, 2, 3, 4])('is shared once in the named channel, though request %i fails', async (failing) => {
    const { messages, files, app } = await serveSlack((_, count) => count === failing && { status: 500 });
    const args = { ...app.args, filename: 'März' };
    expect(await deliveryOf(slack, { ...app, args, format: 'pdf' }).complete()).toBe('Slack channel C0FINANCE');
    expect(messages.map(({ blocks }) => textsOf(blocks))).toEqual([['Weekly sales']]);
    expect(files).toEqual([{ name: 'März.pdf', length: PDF.length, bytes: PDF }]);
  });

  test('is a link through a webhook, or else a failure', async () => {
    const { messages, webhook } = await serveSlack();
    expect((await failureOf(slack, { ...webhook, format: 'pdf' })).hint).toMatch(/"token".*links enabled/);
    await publish(slack, { ...webhook, format: 'pdf', outlets: linkOutlets() });
    expect(messages.map(({ blocks }) => textsOf(blocks)[1])).toEqual(['report.pdf']);
  });
});

const notOk = (error) => ({ json: { ok: false, error } });

describe.each(['webhook', 'app'])('through the %s', (route) => {
  test.each([
    [notOk('is_archived'), { transient: false, message: 'Slack refused the report: is_archived' }],
    [notOk('ratelimited'), { transient: true, id: 'throttled' }],
    [notOk('service_unavailable'), { transient: true }],
    [notOk('fatal_error'), { transient: false, id: 'outcome-unknown' }],
    [
      { status: 429, headers: { 'retry-after': '30' } },
      { transient: true, retryAfterMs: 30_000 },
    ],
    [
      { status: 404, body: 'no_service' },
      { transient: false, message: expect.stringContaining('no_service') },
    ],
    [{ status: 302, headers: { location: '/elsewhere' } }, { transient: false }],
    [{ status: 502 }, { transient: false, id: 'outcome-unknown' }],
    [{ status: 503 }, { transient: true }],
    [{ status: 504 }, { transient: false, id: 'outcome-unknown' }],
    ['drop', { transient: false, id: 'outcome-unknown' }],
  ])('the reply %j is the failure %j', async (reply, kind) => {
    const server = await serveSlack(() => reply);
    expect(await failureOf(slack, server[route])).toMatchObject(kind);
    expect(server.requests).toHaveLength(1);
  });
});

test.each([
  [() => ({}), /either "webhook_url" or "token"/],
  [({ app, webhook }) => ({ config: { ...app.config, ...webhook.config } }), /either "webhook_url" or "token"/],
  [({ app }) => ({ ...app, args: {} }), /needs a "channel"/],
  [({ app }) => ({ ...app, args: { channel: '#nowhere' } }), /channel_not_found/],
  [({ app }) => ({ ...app, config: { ...app.config, token: 'xoxb-wrong' } }), /invalid_auth/],
  [({ webhook }) => ({ ...webhook, document: documentOf('') }), /is empty/],
])('refuses a wrong setup: %#', async (options, message) => {
  await expect(publish(slack, options(await serveSlack()))).rejects.toThrow(message);
});

test('warns that a webhook has a channel of its own', async () => {
  const delivery = deliveryOf(slack, { ...(await serveSlack()).webhook, args: { channel: '#other' } });
  await delivery.attempt();
  expect(delivery.warnings).toEqual([expect.stringContaining('may not be "#other"')]);
});
