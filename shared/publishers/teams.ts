import { ReportError, TransientError } from '../core/errors.ts';
import type { HttpClient } from '../core/http.ts';
import { TEAMS_CAPACITY, toTeamsMessage } from '../formats/chat/teams-card.ts';
import { FORMAT_NAMES } from '../formats/formats.ts';
import { definePublisher } from '../language/integration.ts';
import type { Chat } from './chat/post-report.ts';
import { isLostAnswer, OutcomeUnknownError, sendUnrepeatable } from './outcome-unknown.ts';
import { JSON_TYPE, textOf } from './service-api.ts';

export default definePublisher({
  name: 'teams',
  description:
    'Posts the document to Microsoft Teams through a Workflows webhook. As `md` it becomes one or more Adaptive Cards. ' +
    'In another format it becomes a card with a download link. Text in a report never triggers an @-mention.',
  formats: FORMAT_NAMES,
  channel: 'chat',
  supportsDryRun: true,
  arguments: {
    message: {
      type: 'string',
      template: true,
      markdown: true,
      description: 'Markdown that appears above the document or its link.',
    },
  },
  config: {
    webhook_url: { type: 'string', required: true, secret: true, description: 'The address that starts the workflow.' },
  },
  example: `publish teams {
  config {
    webhook_url = env.TEAMS_WEBHOOK_URL
  }
}`,

  async publish(call) {
    const { postReport } = await import('./chat/post-report.ts');
    return postReport(call, call.args, teamsWebhook(call.http, call.config.webhook_url));
  },
});

function teamsWebhook(http: HttpClient, url: string): Chat {
  return {
    name: 'Teams webhook',
    capacity: TEAMS_CAPACITY,
    fileHint: 'Post "md" instead.',
    destination: 'Teams',
    payload: toTeamsMessage,
    async post(message) {
      const body = JSON.stringify(toTeamsMessage(message));
      const reply = textOf(await sendUnrepeatable(http, { url, headers: JSON_TYPE, body, label: 'Teams' }));
      // The older connector webhooks answer 200, and put the real status in the text.
      const status = /endpoint returned HTTP error (\d+)/.exec(reply)?.[1];
      if (status === '429') throw new TransientError('Teams answered 429', { id: 'throttled' });
      if (isLostAnswer(Number(status))) throw new OutcomeUnknownError('Teams', `its gateway got no answer (${status})`);
      if (status) throw new ReportError(`Teams refused the card with the status ${status}`);
      return 'Teams';
    },
  };
}
