import { contentProviders } from '../content/index.ts';
import type { Catalog } from '../language/catalog.ts';
import { publishers } from '../publishers/index.ts';
import { dataSources } from '../sources/index.ts';

const publish = Object.fromEntries(
  Object.entries(publishers).map(([name, load]) => [
    name,
    async () => {
      const { withPassword } = await import('../publishers/protected-file.ts');
      return { default: withPassword((await load()).default) };
    },
  ]),
);

export const builtInCatalog: Catalog = { data: dataSources, content: contentProviders, publish };
