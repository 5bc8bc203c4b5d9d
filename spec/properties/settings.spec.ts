// Any tree, written in any format that can say it, binds to what the schema gives for the tree itself.
import { join } from 'node:path'
import { type } from 'arktype'
import { settings } from 'beanfold'
import { env, loadSource } from 'beanfold/node'
import fc from 'fast-check'
import * as t from 'io-ts'
import * as v from 'valibot'
import { stringify } from 'yaml'
import { z } from 'zod'
import { z as z3 } from 'zod/v3'
import { equal, folder, ok, right, suite, tries } from '../support.js'
import { filled } from '../transformers/support.js'

const mapValues = (record, f) =>
  Object.fromEntries(Object.entries<any>(record).map(([key, value]) => [key, f(value, key)]))
const NAMES = ['host', 'maxSize', 'useSSL', 'pool', 'x1', 'retryAfterMs']

const { shape } = fc.letrec((tie) => ({
  scalar: fc.constantFrom('string', 'number', 'boolean').map((kind) => ({ kind })),
  shape: fc.oneof(
    { maxDepth: 3 },
    tie('scalar'),
    fc.constantFrom('string', 'number').map((kind) => ({ kind: 'nullable', of: { kind } })),
    fc.constant({ kind: 'either' }),
    fc.record({ kind: fc.constantFrom('list', 'record'), of: tie('shape') }),
    fc.record({
      kind: fc.constant('object'),
      fields: fc.dictionary(fc.constantFrom(...NAMES), fc.record({ of: tie('shape'), isOptional: fc.boolean() }), {
        minKeys: 1,
        maxKeys: 3,
      }),
    }),
  ),
}))

const oddKey = fc.string({ unit: fc.constantFrom(...'a.[]0/_- :'), maxLength: 6 })
const plainKey = fc.constantFrom('eu', 'us', 'eu_west')
const anyText = fc.oneof(
  fc.constantFrom('007', 'no', 'true', '1.10', 'a,b', '[1]', '{}', 'null', ' x '),
  fc.string({ unit: fc.constantFrom(...'ab ,"#é\\') }),
)

const treeOf = (each, key) => {
  if (each.kind === 'string') return anyText
  if (each.kind === 'number') return fc.oneof(fc.integer(), fc.constant(0.5))
  if (each.kind === 'boolean') return fc.boolean()
  if (each.kind === 'either') return fc.oneof(fc.boolean(), anyText)
  if (each.kind === 'nullable') return fc.option(treeOf(each.of, key))
  if (each.kind === 'list') return fc.array(treeOf(each.of, key), { maxLength: 3 })
  if (each.kind === 'record') return fc.dictionary(key, treeOf(each.of, key), { maxKeys: 3, noNullPrototype: true })
  const requiredKeys = Object.keys(each.fields).filter((name) => !each.fields[name].isOptional)
  return fc.record(
    mapValues(each.fields, ({ of }) => treeOf(of, key)),
    { requiredKeys, noNullPrototype: true },
  )
}

const builder = (ways) => {
  const build = (each) =>
    ways[each.kind](
      each.of && build(each.of),
      each.fields && mapValues(each.fields, (field) => ({ ...field, schema: build(field.of) })),
    )
  return build
}
const like = (lib, optional) =>
  builder({
    string: () => lib.string(),
    number: () => lib.number(),
    boolean: () => lib.boolean(),
    either: () => lib.union([lib.string(), lib.boolean()]),
    nullable: (of) => lib.nullable(of),
    list: (of) => lib.array(of),
    record: (of) => lib.record(lib.string(), of),
    object: (_, fields) =>
      lib.object(mapValues(fields, ({ schema, isOptional }) => (isOptional ? optional(schema) : schema))),
  })
const pick = (fields, isOptional) =>
  Object.fromEntries(
    Object.entries<any>(fields).flatMap(([name, field]) =>
      field.isOptional === isOptional ? [[name, field.schema]] : [],
    ),
  )
const LIBRARIES = {
  zod: like(z, z.optional),
  valibot: like(v, v.optional),
  'io-ts': builder({
    string: () => t.string,
    number: () => t.number,
    boolean: () => t.boolean,
    either: () => t.union([t.string, t.boolean]),
    nullable: (of) => t.union([of, t.null]),
    list: (of) => t.array(of),
    record: (of) => t.record(t.string, of),
    object: (_, fields) => t.intersection([t.type(pick(fields, false)), t.partial(pick(fields, true))]),
  }),
  ArkType: builder({
    string: () => type('string'),
    number: () => type('number'),
    boolean: () => type('boolean'),
    either: () => type('string | boolean'),
    nullable: (of) => of.or('null'),
    list: (of) => of.array(),
    record: (of) => type({ '[string]': of }),
    object: (_, fields) =>
      type(
        Object.fromEntries(
          Object.entries<any>(fields).map(([name, { schema, isOptional }]) => [isOptional ? `${name}?` : name, schema]),
        ),
      ),
  }),
}

/** The tree as flat keys, or nothing if text cannot say it: a null that an empty value would not mean, or a boolean where a text would do too. */
const flat = (each, tree, path) => {
  if (each.kind === 'nullable')
    return tree === null ? (each.of.kind === 'number' ? [[path, '']] : undefined) : flat(each.of, tree, path)
  if (typeof tree !== 'object')
    return each.kind === 'either' && typeof tree === 'boolean' ? undefined : [[path, `${tree}`]]
  if (Object.entries<any>(each.fields ?? {}).some(([name, { isOptional }]) => isOptional && tree[name] === null))
    return undefined
  if (each.kind === 'record' && Object.values(tree).includes(null)) return undefined
  if (!Object.keys(tree).length) return [[path, JSON.stringify(tree)]]
  const parts = Object.entries(tree).map(([name, inner]) =>
    flat(each.of ?? each.fields[name].of, inner, [...path, Array.isArray(tree) ? Number(name) : name]),
  )
  return parts.every(Boolean) ? parts.flat() : undefined
}
const dotted = (path) =>
  path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
    .join('')
    .slice(1)
const variable = (path) => path.map((step) => `${step}`.replace(/([a-z])([A-Z])/g, '$1_$2').toUpperCase()).join('__')
const escaped = (value) => value.replace(/[\\ ]/g, '\\$&')

const root = folder({})
const loaded = async (name, content) => right(await loadSource(join(folder({ [name]: content }, root), name))())
const cases = (key) => shape.chain((each) => fc.tuple(fc.constant(each), treeOf(each, key)))

const agrees = (each, tree, sources) => {
  for (const [library, build] of Object.entries(LIBRARIES))
    for (const [format, source] of Object.entries(sources))
      equal([library, format, right(filled(settings('app', build(each)), [source]))], [library, format, tree])
}

suite('properties of any settings', (test) => {
  test('a tree in YAML or JSON binds to itself, whatever its keys', () =>
    fc.assert(
      fc.asyncProperty(cases(oddKey), async ([each, tree]) =>
        agrees(each, tree, {
          yaml: await loaded('a.yaml', stringify({ app: tree })),
          json: await loaded('a.json', JSON.stringify({ app: tree })),
          ...(typeof tree === 'object' && tree && { variable: env({ APP: JSON.stringify(tree) }) }),
        }),
      ),
      { seed: Number(process.env.SEED ?? 1), numRuns: tries(Number(process.env.RUNS ?? 150)) },
    ))

  test('so it does in .properties and in variables, as far as text can say it', () =>
    fc.assert(
      fc.asyncProperty(cases(plainKey), async ([each, tree]) => {
        const keys = flat(each, tree, ['app'])
        fc.pre(!!keys)
        agrees(each, tree, {
          properties: await loaded(
            'a.properties',
            keys.map(([path, value]) => `${dotted(path)}=${escaped(value)}`).join('\n'),
          ),
          variables: env(Object.fromEntries(keys.map(([path, value]) => [variable(path), value]))),
        })
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: tries(Number(process.env.RUNS ?? 150)) },
    ))

  test('no key makes plan hang or throw, with a shape or without', () => {
    const key = fc
      .array(fc.constantFrom(...'.[]_-0a', '__', '[0]', '[]', 'host', 'HOST', '__proto__'), { maxLength: 7 })
      .map((parts) => parts.join(''))
    const builders = [LIBRARIES.zod, LIBRARIES['io-ts'], like(z3, z3.optional), () => t.UnknownRecord, () => z.json()]
    fc.assert(
      fc.property(shape, fc.dictionary(key, anyText, { maxKeys: 5 }), (each, keys) => {
        const under = (prefix) =>
          Object.fromEntries(Object.entries(keys).map(([name, value]) => [prefix + name, value]))
        for (const build of builders)
          for (const source of [under('app'), under('app.'), env(under('APP_'))]) {
            const { left = [] } = filled(settings('app', build(each)), [source])
            ok(!left.some(({ _tag, message }) => _tag === 'LimitExceeded' || /failed|malformed/.test(message)))
          }
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: tries(Number(process.env.RUNS ?? 150)) },
    )
  })
})
