import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as core from 'beanfold'
import * as config from 'beanfold/config'
import { components } from 'beanfold/decorators'
import { graph } from 'beanfold/graph'
import { env, importClasses, loadFile, loadSource, scan } from 'beanfold/node'
import { fromXml } from 'beanfold/xml'
import fc from 'fast-check'
import { parse } from 'yaml'
import { classes, DATA } from '../conformance/fixtures.js'
import { folder, ok, ROOT, right, suite, Thing, tries } from '../support.js'

const SEED = 20_261_220

const isEither = (result) =>
  result._tag === 'Right' || (result._tag === 'Left' && /^\d+ problems?\n/.test(core.report(result.left)))

/** An error that only says an exception was caught would pass for a Left, but is a fault of the reader. */
const isClean = (result) =>
  isEither(result) &&
  (result._tag === 'Right' ||
    !/could not be (read|written):|are malformed:|transformer failed:/.test(core.report(result.left)))

const known = [
  Thing,
  () => {},
  Symbol('s'),
  1n,
  'a',
  core.ref('a'),
  core.value(1),
  core.int,
  core.define({ a: core.singleton(Thing) }),
  { _tag: 'Bean' },
  { _tag: 'Recipe' },
  { _tag: 'List' },
  { _tag: 'Definitions', entries: [null] },
  { _tag: 'Source' },
  Object.create(null),
]
const leaf = fc.oneof(fc.constantFrom(...known), fc.anything({ maxDepth: 1, withSparseArray: true, withMap: true }))
const junk = fc.oneof(
  leaf,
  fc.array(leaf, { maxLength: 3 }),
  fc.dictionary(
    fc.constantFrom('a', 'as', 'default', 'properties', 'init', 'classes', 'parent', 'transformers', 'file', 'prefix'),
    leaf,
  ),
)

suite('no input makes a public function throw', (test) => {
  // Functions that read the disk get only what names nothing outside an empty folder.
  const empty = folder({})
  const confined =
    (f) =>
    (...args) =>
      f(
        ...[args[0]].map(function hide(arg) {
          return Array.isArray(arg) ? arg.map(hide) : typeof arg === 'string' ? join(empty, 'x') : arg
        }),
        ...args.slice(1),
      )
  const functions = {
    ...core,
    ...config,
    fromXml,
    components,
    graph,
    env,
    importClasses,
    loadFile: confined(loadFile),
    loadSource: confined(loadSource),
    scan: confined(scan),
  }
  const context = right(core.resolve(core.define({ a: core.singleton(Thing), s: core.supplied() })))
  // Throwing is what orThrow is for.
  for (const [name, f] of Object.entries<any>({
    ...functions,
    get: context.get,
    getAsync: context.getAsync,
    scope: context.scope,
  }))
    if (typeof f === 'function' && name !== 'orThrow')
      test(name, () =>
        fc.assert(
          fc.asyncProperty(fc.array(junk, { maxLength: 3 }), junk, async (args, more) => {
            const made = f(...args)
            const result = typeof made === 'function' ? await made(more) : made
            if (result?._tag === 'Left') ok(isEither(result))
            for (const definitions of [
              result,
              core.define({ a: result }),
              core.merge(core.define({ a: core.singleton(result) }), result),
            ])
              ok(isEither(core.resolve(definitions)))
          }),
          { seed: SEED, numRuns: tries(150) },
        ),
      )
})

const SNIPPETS = [
  '${',
  '}',
  '{',
  '[',
  ']',
  ':',
  '"',
  "'",
  '\\',
  '\\u',
  '&a ',
  '*a',
  '<<: ',
  '$ref',
  '\t',
  '\n',
  '\r',
  '- ',
  '<',
  '>',
  '&',
  '__proto__',
  'constructor',
  '\0',
  '\ud800',
  '---\n',
  '!',
  '#',
  '0',
  ' ',
  'null',
  '[]',
  '{}',
]
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.oneof(fc.constantFrom('', ...SNIPPETS), fc.nat())), {
  minLength: 1,
  maxLength: 4,
})
const mutated = (samples) =>
  fc.tuple(fc.constantFrom<string>(...samples), edits).map(([sample, changes]) =>
    changes.reduce((text, [place, length, piece]) => {
      const at = place % (text.length + 1)
      return (
        text.slice(0, at) +
        (typeof piece === 'string' ? piece : text.substr(piece % (text.length + 1), 20)) +
        text.slice(at + length)
      )
    }, sample),
  )
const samplesIn = (root, pattern) =>
  readdirSync(root, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => readFileSync(join(root, name), 'utf8'))

suite("mutations of the project's own files", (test) => {
  const xml = samplesIn(DATA, /\.xml$/)
  const yaml = [
    ...samplesIn(join(ROOT, 'examples'), /\.yaml$/),
    ...xml.flatMap((text) => {
      const read = fromXml(text)
      return (read._tag === 'Right' && config.toYaml(read.right).right) || []
    }),
  ]
  const json = yaml.map((text) => JSON.stringify(parse(text), null, 1))
  for (const [name, read, samples] of [
    ['YAML', config.fromYaml, yaml],
    ['JSON', config.fromJson, json],
    ['XML', fromXml, xml],
  ] as const)
    test(name, () =>
      fc.assert(
        fc.property(mutated(samples), (text) => {
          const result = read(text)
          ok(isClean(result))
          if (result._tag === 'Left') ok(result.left.every(({ at }) => at.line >= 1 && at.column >= 1))
          else
            ok(
              [
                core.resolve(result.right, { classes, allowPropertyCycles: true }),
                config.toYaml(result.right),
                graph(result.right),
              ].every(isClean),
            )
        }),
        { seed: SEED, numRuns: tries(2500) },
      ),
    )

  test('.properties', () =>
    fc.assert(
      fc.property(
        mutated(JSON.parse(readFileSync(join(DATA, 'properties.json'), 'utf8')).map(({ text }) => text)),
        (text) => isClean(config.parseProperties(text)),
      ),
      { seed: SEED, numRuns: tries(2500) },
    ))

  test('placeholders', () => {
    const cases = JSON.parse(readFileSync(join(DATA, 'placeholders.json'), 'utf8'))
    const texts = mutated(cases.map(({ text }) => text))
    const syntaxes = fc.constantFrom(
      {},
      { escape: '\\' },
      { prefix: '@', suffix: '@' },
      { prefix: '{{', suffix: '}}' },
      { ignoreUnresolvable: true },
    )
    fc.assert(
      fc.property(texts, texts, texts, syntaxes, (text, a, b, syntax) =>
        isClean(core.fillPlaceholders([{ a, b }], syntax)(core.define({ x: core.text(text) }))),
      ),
      { seed: SEED, numRuns: tries(5000) },
    )
  })
})
