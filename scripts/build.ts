import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { type BuildOptions, build } from 'rolldown';
import { SHIPPED_FILES } from '../infra/bundling/package-files.ts';
import manifest from '../package.json' with { type: 'json' };
import { packageOf, vendorFiles, vendorModules } from './vendor.ts';

// Each module costs Node about a millisecond to load, so the code that most renders need is bundled into a few files.
// This build uses Rolldown because esbuild, which bundles the functions, offers no control over its chunks.
const JOINED_PACKAGES = ['commander', 'entities', 'fastest-levenshtein', 'js-yaml', 'marked'];
const ENGINE = { name: 'engine', tags: ['$initial' as const], test: /[\\/](?:shared|node_modules)[\\/]/ };
/** What a typical render loads on demand. A chunk also takes the modules that these import. */
const COMMON_BLOCKS = {
  name: 'common-blocks',
  test: /shared[\\/](?:content[\\/](?:text|title|list|toc|code|frontmatter|table)|jq[\\/]jq|pipeline[\\/]local[\\/]outlets|formats[\\/]markdown[\\/]markdown)\.ts$/,
};

const installed = Object.keys({
  ...manifest.dependencies,
  ...manifest.optionalDependencies,
  ...manifest.peerDependencies,
});
const isVendored = (specifier: string): boolean =>
  Object.hasOwn(manifest.devDependencies, packageOf(specifier)) && !installed.includes(packageOf(specifier));
const vendored = new Set<string>();

const common: BuildOptions = {
  platform: 'node',
  external(specifier) {
    if (isVendored(specifier)) vendored.add(specifier);
    const name = packageOf(specifier);
    return vendored.has(specifier) || (installed.includes(name) && !JOINED_PACKAGES.includes(name));
  },
  transform: { target: 'node20' },
  checks: { ineffectiveDynamicImport: false },
};

rmSync('dist', { recursive: true, force: true });

// One build for both, so that the CLI and a plugin that imports the library share their classes.
await build({
  ...common,
  input: { cli: 'cli/bin.ts', index: 'index.ts' },
  output: {
    dir: 'dist',
    codeSplitting: { groups: [ENGINE, COMMON_BLOCKS] },
    // Node loads a file faster if it is all ASCII. Names and lines are kept, for stack traces.
    comments: { legal: true, annotation: false, jsdoc: false },
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
  },
});
chmodSync('dist/cli.js', 0o755);
await build({ ...common, input: 'infra/index.ts', output: { file: 'dist/cdk.js' } });
await vendorModules([...vendored].sort());
vendorFiles([...new Set(Object.values(SHIPPED_FILES).flat())].filter(isVendored));

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '-p', 'tsconfig.types.json'], { stdio: 'inherit' });
