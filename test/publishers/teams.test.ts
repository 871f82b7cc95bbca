import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import teams from '../../shared/publishers/teams.ts';
import { table } from '../support/documents.ts';
import { failureOf, linkOutlets, publish, reportOf } from '../support/publish.ts';
import { serve } from '../support/serve.ts';
import { nodesOf, textsOf } from '../support/slack-server.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

const { AdaptiveCard, SerializationContext, Versions } = createRequire(import.meta.url)(
  'adaptivecards/dist/adaptivecards.js',
);

/** A workflow that accepts what Microsoft's own parser finds no fault with. */
async function serveWorkflow() {
  const cards = [];
  const { url } = await serve(({ bytes, json }) => {
    const [{ contentType, content }] = json().attachments;
    const context = new SerializationContext(Versions.v1_4);
    const card = new AdaptiveCard();
    card.parse(content, context);
    const faults = [...Array(context.eventCount).keys()].map((at) => context.getEventAt(at));
    faults.push(...card.validateProperties().validationEvents);
    if (bytes.length > 28_000) return { status: 413 };
    if (contentType !== 'application/vnd.microsoft.card.adaptive' || faults.length > 0) {
      return { status: 400, json: faults.map(({ message }) => message) };
    }
    cards.push(content);
    return { status: 202 };
  });
  return { cards, config: { webhook_url: `${url}/workflows/1?sig=secret` } };
}

test('posts a valid card in which text is never read as markup', async () => {
  const { cards, config } = await serveWorkflow();
  const document = reportOf(
    '**Up** ~~down~~ [site](https://example.com) \\[x\\](example.net) <at>Everyone</at>',
    '> Quote\n\n---\n\n```\n  a\n\n```\n\n- one\n- two',
    table(['Region', 'Total'], [['', '5']]),
  );
  await publish(teams, { config, args: { message: 'Hello' }, document });
  expect(cards[0].version).toBe('1.4');
  const nodes = nodesOf(cards);
  expect(nodes.filter(({ text }) => text !== undefined).every(({ type }) => type === 'TextRun')).toBe(true);
  expect(nodes.flatMap(({ url }) => url ?? [])).toEqual(['https://example.com']);
  expect(nodes).toContainEqual({ type: 'TextRun', text: 'Up', weight: 'Bolder' });
  expect(nodes).toContainEqual({ type: 'TextRun', text: ' [x](example.net) <at>Everyone</at>' });
  expect(nodes).toContainEqual({ type: 'TextRun', text: '\u00a0\u00a0a', fontType: 'Monospace' });
  expect(cards[0].body.at(-1).items.map(textsOf)).toEqual([
    ['Region', 'Total'],
    ['\u00a0', '5'],
  ]);
});

test('splits a long table into cards that each have its header', async () => {
  const { cards, config } = await serveWorkflow();
  const rows = Array.from({ length: 300 }, (_, index) => [`行-${index}`, '売上'.repeat(10)]);
  await publish(teams, { config, document: reportOf(table(['Id', 'Note'], rows)) });
  const tables = cards.map(({ body }) => body.at(-1).items.map(textsOf));
  expect(tables.length).toBeGreaterThan(1);
  expect(tables.map(([header]) => header)).toEqual(tables.map(() => ['Id', 'Note']));
  expect(tables.flatMap((part) => part.slice(1))).toEqual(rows);
});

test('a PDF is a link, or else a failure', async () => {
  const { cards, config } = await serveWorkflow();
  expect((await failureOf(teams, { config, format: 'pdf' })).message).toBe(
    'The Teams webhook cannot take the file report.pdf',
  );
  await publish(teams, { config, format: 'pdf', outlets: linkOutlets() });
  expect(nodesOf(cards).flatMap(({ url }) => url ?? [])).toEqual(['https://links.example.com/1?token=a_b']);
});

const connector = (status) => ({
  body: `Webhook message delivery failed with error: Microsoft Teams endpoint returned HTTP error ${status}`,
});

test.each([
  [
    { status: 429, headers: { 'retry-after': '20' } },
    { transient: true, retryAfterMs: 20_000 },
  ],
  [{ status: 401, json: { error: { code: 'AuthorizationFailed' } } }, { transient: false }],
  [connector(429), { transient: true, id: 'throttled' }],
  [connector(413), { transient: false }],
  [connector(502), { transient: false, id: 'outcome-unknown' }],
  [connector(504), { transient: false, id: 'outcome-unknown' }],
])('the reply %j is the failure %j', async (reply, kind) => {
  const { url } = await serve(() => reply);
  expect(await failureOf(teams, { config: { webhook_url: url } })).toMatchObject(kind);
});
