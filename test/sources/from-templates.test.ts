import { join } from 'node:path';
import { DatabaseSync } from 'node:sqlite';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import { expect, onTestFinished, test } from 'vitest';
import { serveAws } from '../support/aws-json-server.ts';
import { fabricast, folderWith } from '../support/command-line.ts';
import { serve } from '../support/serve.ts';

const SECRET = 'planted-s3cret';
const RENDER = ['render', 'document.all', '--at', '2031-05-05T07:00:00Z', '--schedule', 'weekly'];

const documentWith = (blocks) => `document "all" {
  schedule "weekly" { cron = "0 7 * * MON" }
  ${blocks}
}`;
const PRINT_DATA = 'content text { value = "{{ .data | toJson }}" }';

async function dataOf(cwd, env) {
  const { status, stdout, stderr } = await fabricast(RENDER, { cwd, env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const SERVICES = `
config data elasticsearch {
  base_url = "\${env.URL}/elastic"
  api_key  = ["id", env.SECRET]
}
config data github_issues "work" {
  github_token = env.SECRET
  api_url      = "\${env.URL}/github"
}
data github_issues "open" {
  config     = config.data.github_issues.work
  repository = "example/shop"
}
${documentWith(`
  data http "tickets" {
    url = "\${env.URL}/tickets"
    basic_auth {
      username = "reports"
      password = env.SECRET
    }
  }
  data rss "news" {
    url         = "\${env.URL}/feed?key=\${env.SECRET}"
    items_after = query_jq(".run.previous_time")
  }
  data elasticsearch "alerts" {
    index = "alerts-*"
    query = { range = { at = { gte = query_jq(".run.previous_time") } } }
  }
  data ref "bugs" {
    base   = data.github_issues.open
    labels = "bug"
  }
  data graphql "releases" {
    config {
      url        = "\${env.URL}/graphql"
      auth_token = env.SECRET
    }
    query = "{ releases }"
  }
  data jira_issues "incidents" {
    config {
      domain        = "example"
      account_email = "reports@example.com"
      api_token     = env.SECRET
      api_url       = "\${env.URL}/jira"
    }
    jql = "project = OPS"
  }
  ${PRINT_DATA}`)}`;

test('the web and services, with default, named and nested configs and a ref', async () => {
  const item = (title, day) => `<item><title>${title}</title><pubDate>${day} Apr 2031 09:00 GMT</pubDate></item>`;
  const replies = {
    '/tickets': { json: [{ id: 1 }] },
    '/feed': { body: `<rss><channel><title>News</title>${item('old', 27)}${item('new', 29)}</channel></rss>` },
    '/elastic/alerts-*/_search': { json: { hits: { total: { value: 1 }, hits: [{ _id: 'a' }] } } },
    '/github/repos/example/shop/issues': { json: [{ id: 2 }] },
    '/graphql': { json: { data: { releases: 3 } } },
    '/jira/rest/api/3/search/jql': { json: { issues: [{ key: 'OPS-4' }], isLast: true } },
  };
  const { url, requests } = await serve(({ path }) => replies[path] ?? { status: 404 });
  expect(await dataOf(folderWith({ 'all.fabric': SERVICES }), { URL: url, SECRET })).toMatchObject({
    http: { tickets: [{ id: 1 }] },
    rss: { news: { items: [{ title: 'new' }] } },
    elasticsearch: { alerts: [{ _id: 'a' }] },
    github_issues: { bugs: [{ id: 2 }] },
    graphql: { releases: { data: { releases: 3 } } },
    jira_issues: { incidents: [{ key: 'OPS-4' }] },
  });
  const sent = (service) => requests.find(({ path }) => path.startsWith(service));
  expect(sent('/elastic').json()).toEqual({ query: { range: { at: { gte: '2031-04-28T07:00:00Z' } } } });
  expect([sent('/github').query.get('labels'), sent('/github').headers.authorization]).toEqual([
    'bug',
    `Bearer ${SECRET}`,
  ]);
});

test.each([400, 401])('services that repeat the credentials in a %i do not get them printed', async (status) => {
  const { url, requests } = await serve(({ url, headers: { authorization = '' } }) => {
    const message = `No: ${url} ${authorization} ${Buffer.from(authorization.split(' ').at(-1), 'base64').includes(SECRET) ? SECRET : ''}`;
    return { status, json: { message, error: message } };
  });
  const cwd = folderWith({ 'all.fabric': SERVICES });
  const { stdout, stderr, ...exit } = await fabricast([...RENDER, '--debug'], { cwd, env: { URL: url, SECRET } });
  const services = SERVICES.match(/^ {2}data /gm).length;
  expect([exit.status, stdout, stderr.match(/^error: .*No: /gm)?.length]).toEqual([1, '', services]);
  const tokens = requests.flatMap(({ headers }) => headers.authorization?.split(' ').at(-1) ?? []);
  for (const secret of [SECRET, ...tokens]) expect(stderr).not.toContain(secret);
});

test('the AWS sources cover the period of the schedule', async () => {
  const cell = (VarCharValue) => ({ Data: [{ VarCharValue }] });
  const { aws, inputs } = await serveAws({
    StartQueryExecution: () => ({ QueryExecutionId: 'q' }),
    GetQueryExecution: () => ({ QueryExecution: { StatementType: 'DML', Status: { State: 'SUCCEEDED' } } }),
    StartQuery: () => ({ queryId: 'q' }),
    GetQueryResults: ({ queryId }) =>
      queryId
        ? { status: 'Complete', results: [[{ field: 'errors', value: '2' }]] }
        : {
            ResultSet: {
              ResultSetMetadata: { ColumnInfo: [{ Name: 'n', Type: 'bigint' }] },
              Rows: [cell('n'), cell('1')],
            },
          },
    GetMetricData: ({ StartTime }) => ({
      MetricDataResults: [{ Id: 'm1', StatusCode: 'Complete', Timestamps: [StartTime], Values: [3] }],
    }),
    GetCostAndUsage: ({ TimePeriod }) => ({
      ResultsByTime: [{ TimePeriod, Total: { UnblendedCost: { Amount: '4.5', Unit: 'USD' } } }],
    }),
  });
  const template = documentWith(`
    data athena "orders" {
      sql_query = "SELECT count(*) n FROM orders WHERE region = ? AND at >= :start_time"
      sql_args  = ["it's"]
    }
    data cloudwatch_logs "errors" {
      log_groups = "checkout"
      query      = "stats count(*) as errors"
    }
    data cloudwatch_metrics "calls" {
      period  = "24h"
      metrics = [{ namespace = "AWS/Lambda", name = "Invocations" }]
    }
    data cost_explorer "total" {}
    ${PRINT_DATA}`);
  expect(
    await dataOf(folderWith({ 'all.fabric': template }), { AWS_ENDPOINT_URL: aws.clientConfig.endpoint }),
  ).toMatchObject({
    athena: { orders: [{ n: 1 }] },
    cloudwatch_logs: { errors: [{ errors: 2 }] },
    cloudwatch_metrics: { calls: [{ time: '2031-04-28T07:00:00Z', value: 3 }] },
    cost_explorer: { total: [{ start: '2031-04-28', end: '2031-05-05', amount: 4.5 }] },
  });
  expect(inputs('StartQueryExecution')).toMatchObject([
    { QueryString: expect.stringContaining("TIMESTAMP '2031-04-28 07:00:00.000'"), ExecutionParameters: ["'it''s'"] },
  ]);
});

test('the databases bind their arguments', async () => {
  const db = await PGlite.create();
  const server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 10 });
  await server.start();
  onTestFinished(() => server.stop().then(() => db.close()));
  const cwd = folderWith({
    'all.fabric': documentWith(`
      data postgresql "week" {
        config { database_url = env.DATABASE_URL }
        sql_query = "SELECT ($1::timestamptz - $2::timestamptz)::text AS length, 12.50 AS total"
        sql_args  = [query_jq(".run.time"), query_jq(".run.previous_time")]
      }
      data sqlite "low" {
        config { database_uri = "stock.db" }
        sql_query = "SELECT part FROM stock WHERE count < ?"
        sql_args  = [10]
      }
      ${PRINT_DATA}`),
  });
  using stock = new DatabaseSync(join(cwd, 'stock.db'));
  stock.exec("CREATE TABLE stock (part, count); INSERT INTO stock VALUES ('nut', 3), ('bolt', 30)");
  expect(await dataOf(cwd, { DATABASE_URL: `postgres://postgres@${server.getServerConn()}/postgres` })).toEqual({
    postgresql: { week: [{ length: '7 days', total: 12.5 }] },
    sqlite: { low: [{ part: 'nut' }] },
  });
});
