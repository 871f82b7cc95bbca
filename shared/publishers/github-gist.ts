import { ReportError } from '../core/errors.ts';
import type { HttpClient } from '../core/http.ts';
import { isMap, type ValueMap } from '../core/value.ts';
import { TEXT_FORMATS } from '../formats/formats.ts';
import { GITHUB_API_URL, githubHeaders, githubRefusal } from '../io/github.ts';
import { endpoint, stringAt } from '../io/json-api.ts';
import { definePublisher } from '../language/integration.ts';
import { safeFileName } from './file-name.ts';
import { sendUnrepeatableForJson } from './outcome-unknown.ts';
import { JSON_TYPE, objectOf, requiredString } from './service-api.ts';

export default definePublisher({
  name: 'github_gist',
  description: 'Creates a gist, or replaces the contents of one.',
  formats: TEXT_FORMATS,
  channel: 'web',
  supportsDryRun: true,
  arguments: {
    description: { type: 'string', template: true, description: "The gist's description." },
    filename: {
      type: 'string',
      template: true,
      mustBeComplete: true,
      description: 'By default `<document>.<format>`.',
    },
    make_public: { type: 'bool', default: false, description: 'Whether a new gist is public rather than secret.' },
    gist_id: {
      type: 'string',
      template: true,
      mustBeComplete: true,
      description: 'The gist to edit. Its other files are removed.',
    },
  },
  config: {
    github_token: { type: 'string', required: true, secret: true, description: 'A token that may write gists.' },
    api_url: GITHUB_API_URL,
  },
  example: `publish github_gist {
  config {
    github_token = env.GITHUB_TOKEN
  }
  description = "Open incidents"
}`,

  target: ({ gist_id }) => (gist_id ? `gist ${gist_id.toLowerCase()}` : undefined),

  async publish({ args, config, file, http, once, dryRun }) {
    const content = new TextDecoder().decode(file.bytes);
    // When a gist is edited, GitHub deletes a file whose content is empty.
    if (content.trim() === '') throw new ReportError('The document is empty, and a gist cannot hold an empty file');
    const name = args.filename ? safeFileName(args.filename) : file.name;
    const request = gistApi(http, config.api_url, config.github_token);
    const { description, gist_id: id } = args;
    if (id && !/^[\da-z]+$/i.test(id)) {
      const hint = "Give only the last part of the gist's address.";
      throw new ReportError(`${JSON.stringify(id)} is not the id of a gist`, { argument: 'gist_id', hint });
    }

    if (dryRun) return id ? `gist ${id}` : 'a new gist';
    return once('save', async () => {
      const path = id ? `gists/${id}` : 'gists';
      const existing = id ? (await request('GET', path)).files : undefined;
      const removals = Object.keys(isMap(existing) ? existing : {}).map((other) => [other, null]);
      const files = Object.fromEntries([...removals, [name, { content }]]);
      const gist = id
        ? await request('PATCH', path, { description, files })
        : await request('POST', path, { description, files, public: args.make_public });
      return requiredString(gist, 'html_url', 'GitHub');
    });
  },
});

type GistRequest = (method: 'GET' | 'POST' | 'PATCH', path: string, body?: object) => Promise<ValueMap>;

function gistApi(http: HttpClient, apiUrl: string, token: string): GistRequest {
  const headers = { ...JSON_TYPE, ...githubHeaders(token) };
  return async (method, path, body) => {
    const request = {
      url: endpoint(apiUrl, path),
      method,
      headers,
      body: body && JSON.stringify(body),
      label: 'GitHub',
      followRedirects: false,
      accept: (status: number): boolean => [403, 404, 429].includes(status),
    };
    const response = await (method === 'POST' ? sendUnrepeatableForJson(http, request) : http.send(request));
    const reply = objectOf(response);
    if (response.status < 400) return reply;
    const hint = 'Check that the token may write gists, and that it owns any gist_id.';
    throw githubRefusal(response, stringAt(reply, 'message'), hint);
  };
}
