import { ReportError, TransientError } from '../../core/errors.ts';
import type { HttpClient, HttpResponse } from '../../core/http.ts';
import { getKey, type ValueMap } from '../../core/value.ts';
import { SLACK_CAPACITY, toSlackMessage } from '../../formats/chat/slack-blocks.ts';
import { parseRetryAfter } from '../../io/http/failures.ts';
import { endpoint, stringAt } from '../../io/json-api.ts';
import { OutcomeUnknownError, sendUnrepeatable, sendUnrepeatableForJson } from '../outcome-unknown.ts';
import { FORM_TYPE, JSON_TYPE, objectOf, requiredString } from '../service-api.ts';
import type { Chat } from './post-report.ts';

const HINTS: Readonly<Record<string, string>> = {
  channel_not_found: 'Check the name or id of the channel. The app sees a private one only once it is invited.',
  not_in_channel: 'Invite the app to the channel.',
  missing_scope: 'The token needs the scope chat:write, and files:write to send files.',
};
const SLACK = { capacity: SLACK_CAPACITY, fileHint: 'Use a "token" in place of the webhook, or post "md".' };

export function slackWebhook(http: HttpClient, url: string, channel: string | undefined): Chat {
  const payload: Chat['payload'] = (message) => ({ channel, ...toSlackMessage(message) });
  return {
    ...SLACK,
    name: 'Slack webhook',
    destination: 'Slack',
    payload,
    async post(message) {
      const body = JSON.stringify(payload(message));
      const response = await sendUnrepeatable(http, { url, headers: JSON_TYPE, body, label: 'Slack' });
      if (objectOf(response).ok === false) throw refusal(response, true);
      return 'Slack';
    },
  };
}

export function slackApp(http: HttpClient, apiUrl: string, token: string, channel: string): Chat {
  const call = async (method: string, fields: object | URLSearchParams, isVisible: boolean): Promise<ValueMap> => {
    const isForm = fields instanceof URLSearchParams;
    const request = {
      url: endpoint(apiUrl, method),
      method: 'POST',
      headers: { ...(isForm ? FORM_TYPE : JSON_TYPE), authorization: `Bearer ${token}` },
      body: isForm ? fields.toString() : JSON.stringify(fields),
      label: 'Slack',
      followRedirects: false,
    };
    const response = await (isVisible ? sendUnrepeatableForJson(http, request) : http.send(request));
    const reply = objectOf(response);
    if (reply.ok !== true) throw refusal(response, isVisible);
    return reply;
  };

  const payload: Chat['payload'] = (message) => ({ channel, ...toSlackMessage(message) });
  return {
    ...SLACK,
    name: 'Slack app',
    destination: channel,
    payload,
    // Return the channel's id from the reply. An upload needs the id, and the author may have given only a name.
    post: async (message) => stringAt(await call('chat.postMessage', payload(message), true), 'channel') ?? channel,

    // An upload is invisible until it is completed, so an attempt that fails before that can safely start again.
    async upload({ name, bytes }, channelId) {
      const form = new URLSearchParams({ filename: name, length: String(bytes.length) });
      const ticket = await call('files.getUploadURLExternal', form, false);
      await http.send({
        url: requiredString(ticket, 'upload_url', 'Slack'),
        method: 'POST',
        headers: { 'content-type': 'application/octet-stream' },
        body: bytes,
        label: 'Slack',
        timeoutMs: 120_000,
        followRedirects: false,
      });
      const files = [{ id: requiredString(ticket, 'file_id', 'Slack'), title: name }];
      await call('files.completeUploadExternal', { files, channel_id: channelId }, true);
    },
  };
}

function refusal(response: HttpResponse, isVisible: boolean): ReportError {
  const reply = objectOf(response);
  const code = stringAt(reply, 'error') ?? 'the reply does not say "ok"';
  const detail = stringAt(reply, 'response_metadata', 'messages', 0);
  const message = `Slack refused the report: ${code}${detail ? ` (${detail})` : ''}`;
  if (/^rate_?limited$/.test(code)) {
    return new TransientError(message, {
      id: 'throttled',
      retryAfterMs: parseRetryAfter(response.headers['retry-after']),
    });
  }
  // Slack documents that part of the operation may have succeeded after these two errors.
  const isInternal = code === 'internal_error' || code === 'fatal_error';
  if (isInternal && isVisible) return new OutcomeUnknownError('Slack', code);
  if (isInternal || code === 'service_unavailable' || code === 'request_timeout') return new TransientError(message);
  return new ReportError(message, {
    hint: getKey(HINTS, code),
    ...(code === 'missing_scope' && { id: 'missing-scope' }),
  });
}
