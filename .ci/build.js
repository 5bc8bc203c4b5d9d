// Builds dist/: one bundle for each entry point (few files load faster than many), as ESM and CommonJS, with types.
import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { build } from 'esbuild'

const entryPoints = {
  index: 'lib/index.ts',
  config: 'lib/formats/config/index.ts',
  xml: 'lib/formats/xml/index.ts',
  decorators: 'lib/formats/decorators/index.ts',
  node: 'lib/hosts/node/index.ts',
  http: 'lib/hosts/http/index.ts',
  graph: 'lib/tools/graph/index.ts',
}
const esmEntryPoints = { ...entryPoints, cli: 'lib/tools/cli/main.ts' }
const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
const shared = {
  bundle: true,
  // jsonc-parser is bundled in: its Node entry hides its `require` calls, which breaks a user's bundler.
  external: Object.keys({ ...dependencies, ...peerDependencies }),
  mainFields: ['module', 'main'],
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
}

/**
 * Chunks are cut by which entry points reach a file, and Node pays for each chunk that it loads. So every file outside
 * the core is made to reach all of the core, which then stays in one piece.
 */
const wholeCore = {
  name: 'whole core',
  setup(bundler) {
    const { index, ...others } = esmEntryPoints
    const outside = Object.values(others).map((path) => resolve(dirname(path)))
    const line = `\nimport ${JSON.stringify(resolve(index))}`
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      outside.some((folder) => path.startsWith(folder))
        ? { contents: readFileSync(path, 'utf8') + line, loader: 'ts' }
        : undefined,
    )
  },
}

rmSync('dist', { recursive: true, force: true })
await build({
  ...shared,
  entryPoints: esmEntryPoints,
  format: 'esm',
  splitting: true,
  plugins: [wholeCore],
  logOverride: { 'ignored-bare-import': 'silent' },
  outdir: 'dist/esm',
})
// No chunk has side effects, and a user's bundler warns of each import that is only there for those.
for (const name of readdirSync('dist/esm')) {
  const path = `dist/esm/${name}`
  writeFileSync(path, readFileSync(path, 'utf8').replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''))
}
await build({ ...shared, entryPoints, format: 'cjs', outdir: 'dist/cjs' })
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": ["./decorators.js"] }\n')

const declarations = '--noEmit false --declaration --emitDeclarationOnly --rootDir lib --outDir dist/esm/types'
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declarations.split(' ')], { stdio: 'inherit' })
rmSync('dist/esm/types/tools/cli', { recursive: true })
cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true })
cpSync('lib/formats/config/schema.json', 'dist/schema.json')
cpSync('node_modules/jsonc-parser/LICENSE.md', 'dist/LICENSE.jsonc-parser.md')
