import { simpleParser } from 'mailparser';
import { expect, test } from 'vitest';
import { upTo } from '../../shared/pipeline/concurrency.ts';
import { cloudForFile } from '../support/local-cloud.ts';
import { accepted, alertSubjects, deploy, json, recipients } from '../support/pipeline.ts';
import { ROWS, statements, text } from '../support/pipeline-templates.ts';
import { injectRandomFaults } from '../support/random-faults.ts';

const cloud = cloudForFile();

const TO_CUSTOMER = 'publish email {\n to = query_jq("[.dynamic.item[0].contact]")\n}';
const ORDERS = text('{{ range .dynamic.item }}{{ .order }} {{ end }}');
const STATEMENTS = statements('.data.http.rows | group_by(.contact)', ROWS, ORDERS, TO_CUSTOMER);

/** Three orders for each customer, scattered over the rows. */
function serveOrders(customers: number) {
  const rows = upTo(customers * 3).map((order) => ({
    order: `order${order}`,
    contact: `customer${order % customers}@example.com`,
  }));
  cloud().receivers.respond(({ receiver }) => (receiver === 'rows' ? json(rows) : undefined));
  return rows;
}

test('in a burst of 500 with random faults, each customer gets their own rows once, and the source is read once', async () => {
  const project = await deploy(cloud(), 'burst', STATEMENTS);
  const rows = serveOrders(500);
  const injected = injectRandomFaults(cloud(), 'burst');

  expect(await project.run()).toMatchObject({ status: 'delivered', tally: { delivered: 500, failed: 0 } });
  const got = [];
  for (const mail of cloud().mails) {
    const { text } = await simpleParser(mail.raw);
    got.push(...text.match(/order\d+/g).map((order) => `${mail.recipients} ${order}`));
  }
  expect(got.sort()).toEqual(rows.map(({ contact, order }) => `${contact} ${order}`).sort());
  expect(cloud().mails).toHaveLength(500);
  expect(accepted(cloud(), 'rows')).toHaveLength(1);
  expect(cloud().alerts).toEqual([]);
  expect(injected.length).toBeGreaterThan(40);
  expect(injected.filter(({ killed }) => killed).length).toBeGreaterThanOrEqual(3);
});

test('a burst reads its data once a chunk or less, and makes few requests for each document', async () => {
  const project = await deploy(cloud(), 'thrifty', STATEMENTS);
  serveOrders(120);
  cloud().calls.length = 0;

  expect(await project.run()).toMatchObject({ status: 'delivered', division: { copies: 120, chunkSize: 50 } });
  const reads = cloud().calls.filter(({ operation }) => operation === 'GetObject');
  expect(reads.filter(({ input }) => input.Key.endsWith('/data.json')).length).toBeLessThanOrEqual(3);
  expect(cloud().calls.filter(({ caller }) => caller !== 'client').length / 120).toBeLessThan(12);
});

test('a batch reads its deliveries in one request, and looks for memory only if the document has any', async () => {
  const project = await deploy(cloud(), 'batched', STATEMENTS);
  serveOrders(30);
  cloud().calls.length = 0;

  expect(await project.run()).toMatchObject({ status: 'delivered', tally: { delivered: 30 } });
  const reads = cloud().calls.filter(({ service, caller }) => service === 'dynamodb' && caller === 'publish-email');
  const batched = reads.flatMap(({ input }) => Object.values(input.RequestItems ?? {}).flatMap(({ Keys }) => Keys));
  expect(batched).toHaveLength(30);
  expect(reads.filter(({ input }) => input.Key?.sk.S.startsWith('delivery#'))).toEqual([]);
  expect(reads.filter(({ input }) => input.ExpressionAttributeValues?.[':sk']?.S === 'memory#')).toEqual([]);
});

test('a bad copy, and one with a bad address, fail alone and in one alert', async () => {
  const body = text('{{ if eq .dynamic.item "broken" }}{{ fail "No total" }}{{ end }}Hello');
  const toEach = 'publish email {\n to = ["{{ .dynamic.item }}@example.com"]\n}';
  const project = await deploy(cloud(), 'mixed', statements('["a", "broken", "b@c", "d"]', body, toEach));

  const run = await project.run();
  expect(run).toMatchObject({ status: 'failed', tally: { delivered: 2, failed: 2 } });
  expect(run.tally.cause).toMatch(/^statement\[1\]: main\.fabric:\d+: .*No total/);
  expect(recipients(cloud())).toEqual(['a@example.com', 'd@example.com']);
  expect(alertSubjects(cloud())).toEqual(['mixed/statement failed']);

  expect(await project.retry()).toMatchObject({ status: 'failed', tally: { delivered: 2, failed: 2 } });
  expect(cloud().mails).toHaveLength(2);
});

test.each([
  ['s3', 'key'],
  ['local_file', 'path'],
])('two copies of different chunks with one %s %s are caught before either is written', async (publisher, argument) => {
  const names = '["shared", (range(50) | tostring), "./shared"]';
  const publish = `publish ${publisher} {\n ${argument} = "{{ .dynamic.item }}.md"\n}`;
  const project = await deploy(cloud(), publisher, statements(names, text('New'), publish));
  await cloud().buckets.put(cloud().settings.buckets.reports, { [`${publisher}/shared.md`]: 'Old' });

  const run = await project.run();
  expect(run).toMatchObject({ status: 'failed', tally: { delivered: 50, failed: 2 } });
  expect(run.tally.cause).toMatch(
    /statement\[0\] and statement\[51\] would be published to the same place: s3:.*\/shared\.md$/,
  );
  expect(await project.retry()).toMatchObject({ status: 'failed', tally: { delivered: 50, failed: 2 } });
  expect(await project.reports()).toEqual({
    ...Object.fromEntries(upTo(50).map((name) => [`${name}.md`, 'New'])),
    'shared.md': 'Old',
  });
});
