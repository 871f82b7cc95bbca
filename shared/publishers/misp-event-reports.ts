import { ReportError } from '../core/errors.ts';
import { endpoint, stringAt } from '../io/json-api.ts';
import { MISP_CONFIG, mispRequestOptions } from '../io/misp.ts';
import { definePublisher } from '../language/integration.ts';
import { sendUnrepeatableForJson } from './outcome-unknown.ts';
import { objectOf } from './service-api.ts';

const SHARING_GROUP = '4';

export default definePublisher({
  name: 'misp_event_reports',
  description: 'Adds the document to a MISP event as an event report. Each run adds a new report.',
  formats: ['md'],
  channel: 'web',
  supportsDryRun: true,
  arguments: {
    event_id: { type: 'string', required: true, template: true, description: "The event's id or UUID." },
    name: { type: 'string', required: true, template: true, description: 'The name of the report.' },
    distribution: {
      type: 'string',
      oneOf: ['0', '1', '2', '3', '4', '5'],
      description:
        'Who sees it: 0 your organisation, 1 this community, 2 connected communities, 3 all, 4 a sharing group, 5 those who see the event.',
    },
    sharing_group_id: { type: 'string', description: 'The sharing group, for `distribution = 4`.' },
  },
  config: MISP_CONFIG,
  example: `publish misp_event_reports {
  config {
    base_url = "https://misp.example.com"
    api_key  = env.MISP_KEY
  }
  event_id     = "1234"
  name         = "Weekly summary"
  distribution = "0"
}`,

  async publish({ args, config, file, files, http, once, dryRun }) {
    const { event_id, ...report } = args;
    if (!/^[\da-f-]+$/i.test(event_id)) {
      throw new ReportError(`${JSON.stringify(event_id)} is not the id or UUID of an event`, { argument: 'event_id' });
    }
    if (report.distribution === SHARING_GROUP && !report.sharing_group_id) {
      throw new ReportError('The distribution 4 needs a sharing_group_id', { argument: 'distribution' });
    }
    if (dryRun) return `a new report of the MISP event ${event_id}`;
    return once('add', async () => {
      const response = await sendUnrepeatableForJson(http, {
        ...(await mispRequestOptions(files, config)),
        url: endpoint(config.base_url, `eventReports/add/${event_id}`),
        body: JSON.stringify({ ...report, content: new TextDecoder().decode(file.bytes) }),
        label: 'MISP',
      });
      const reply = objectOf(response);
      const id = stringAt(reply, 'EventReport', 'id');
      if (id) return endpoint(config.base_url, `eventReports/view/${id}`);
      throw new ReportError(`MISP did not save the report: ${JSON.stringify(reply.errors ?? 'no reason given')}`);
    });
  },
});
