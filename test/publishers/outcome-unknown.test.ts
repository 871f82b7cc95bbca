import { expect, test } from 'vitest';
import gist from '../../shared/publishers/github-gist.ts';
import misp from '../../shared/publishers/misp-event-reports.ts';
import slack from '../../shared/publishers/slack.ts';
import { failureOf } from '../support/publish.ts';
import { serve } from '../support/serve.ts';

const HEAD = 'HTTP/1.1 200 OK\r\ncontent-type: application/json\r\nconnection: close\r\n\r\n';

// Without a length, the HTTP client cannot tell a broken connection from the end of the reply.
test.each([
  ['Slack', slack, (url) => ({ config: { token: 'xoxb-test', api_url: url }, args: { channel: '#finance' } })],
  ['GitHub', gist, (url) => ({ config: { github_token: 'test', api_url: url } })],
  ['MISP', misp, (url) => ({ config: { api_key: 'test', base_url: url }, args: { event_id: '1', name: 'Weekly' } })],
])('the outcome is unknown if the reply of %s breaks off', async (_, publisher, optionsFor) => {
  const { url, requests } = await serve((_, response) => void response.socket.end(`${HEAD}{"ok":true,"id`));
  expect(await failureOf(publisher, optionsFor(url))).toMatchObject({ transient: false, id: 'outcome-unknown' });
  expect(requests).toHaveLength(1);
});
