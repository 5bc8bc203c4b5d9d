// Builds dist/, with one bundle for each entry point, since few files load faster than many:
//   esm/      for Node's `import`, with the command and the types
//   cjs/      for `require`, with the types
//   bundler/  for bundlers, and for whatever is not Node
import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import { importedBuiltins, inlinedYaml, PEERS_FILE, requiredPeers, wholeCore } from './plugins.js'

const entryPoints = {
  index: 'lib/index.ts',
  config: 'lib/formats/config/index.ts',
  xml: 'lib/formats/xml/index.ts',
  decorators: 'lib/formats/decorators/index.ts',
  node: 'lib/hosts/node/index.ts',
  http: 'lib/hosts/http/index.ts',
  graph: 'lib/tools/graph/index.ts',
}
const withCommand = { ...entryPoints, cli: 'lib/tools/cli/main.ts' }

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
// jsonc-parser is not among these, and so is bundled in: its Node entry hides its `require` calls from a user's bundler.
const external = Object.keys({ ...dependencies, ...peerDependencies })

/** These `require` Node's own modules, which fails in a user's ESM bundle. So bundlers get copies that import them. */
const REQUIRING_BUILTINS = ['@nodelib/fs.walk', 'chardet', 'iconv-lite']

const shared = {
  bundle: true,
  external,
  mainFields: ['module', 'main'],
  platform: 'node',
  target: 'node20.19',
  preserveSymlinks: true,
  metafile: true,
  logLevel: 'warning',
  logOverride: { 'ignored-bare-import': 'silent' },
}

/**
 * Names stay, so that a stack trace can be read without the maps. Lines stay short, since Node prints the line of an
 * uncaught error. The maps point into lib/, which is in the package.
 */
const minified = { minifyWhitespace: true, minifySyntax: true, lineLimit: 120, sourcemap: true, sourcesContent: false }

const chunked = { format: 'esm', splitting: true }

/**
 * No chunk has side effects, so an import that is only there for those costs Node time and makes a bundler warn.
 * Blanks take its place, which keeps the source map true.
 */
const dropBareImports = (path) =>
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(/import\s*"\.\/chunk-\w+\.js";/g, (found) => found.replace(/./g, ' ')),
  )

/**
 * Given the names in a source map, Node calls a frame by the nearest one, which is often another function's. The code
 * has its names already, so each segment loses the last of its five numbers.
 */
const dropNames = (path) => {
  const map = JSON.parse(readFileSync(path, 'utf8'))
  const mappings = map.mappings.replace(/((?:[g-z\d+/]*[A-Za-f]){4})[^,;]*/g, '$1')
  writeFileSync(path, JSON.stringify({ ...map, names: [], mappings }))
}

/** The licence of each package that has code in one of the builds. */
const licencesOf = (builds) => {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs))
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []))
  return [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'))
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each))
    return `# ${name} ${version}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
  })
}

rmSync('dist', { recursive: true, force: true })
const builds = await Promise.all([
  build({
    ...shared,
    ...minified,
    ...chunked,
    entryPoints: withCommand,
    plugins: [wholeCore(withCommand), requiredPeers, inlinedYaml],
    outdir: 'dist/esm',
  }),
  build({ ...shared, ...minified, entryPoints, format: 'cjs', outdir: 'dist/cjs' }),
  // Minifying would drop the comments that tell a bundler which calls it may leave out.
  build({
    ...shared,
    ...chunked,
    entryPoints,
    external: external.filter((name) => !REQUIRING_BUILTINS.includes(name)),
    plugins: [wholeCore(entryPoints), importedBuiltins, inlinedYaml],
    outdir: 'dist/bundler',
  }),
])
for (const path of builds.flatMap(({ metafile }) => Object.keys(metafile.outputs)))
  if (path.endsWith('.map')) dropNames(path)
  else dropBareImports(path)
writeFileSync('dist/esm/peers.cjs', PEERS_FILE)
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": ["./decorators.js"] }\n')
writeFileSync('dist/LICENSES.md', licencesOf(builds).join('\n'))

const declarations = '--noEmit false --declaration --emitDeclarationOnly --rootDir lib --outDir dist/esm/types'
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declarations.split(' ')], { stdio: 'inherit' })
rmSync('dist/esm/types/tools/cli', { recursive: true })
cpSync('dist/esm/types', 'dist/cjs/types', { recursive: true })
cpSync('lib/formats/config/schema.json', 'dist/schema.json')
