import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../support.js'

export const DATA = join(ROOT, 'spec/conformance/data')
export const readJson = (...path) => JSON.parse(readFileSync(join(DATA, ...path), 'utf8'))

export const events: string[] = []

export class Node {
  name
  a
  b
  c
  args
  constructor(...args) {
    this.args = args
  }
  start() {
    events.push(`start:${this.name ?? '?'}`)
  }
  stop() {
    events.push(`stop:${this.name ?? '?'}`)
  }
  fail() {
    events.push(`fail:${this.name ?? '?'}`)
    throw new Error('fixture failure')
  }
}

class Leaf extends Node {}

class Factory {
  name
  static create(...args) {
    return Object.assign(new Node(...args), { via: 'create' })
  }
  static broken() {
    throw new Error('fixture failure')
  }
  make(...args) {
    return Object.assign(new Node(...args), { via: `make:${this.name ?? '?'}` })
  }
}

export const classes = { 'fixtures.Node': Node, 'fixtures.Leaf': Leaf, 'fixtures.Factory': Factory }

export function dump(v, ids = new Map()) {
  if (v === null || typeof v !== 'object') return v
  const each = (items) => [...items].map((item) => dump(item, ids))
  if (Array.isArray(v)) return each(v)
  if (v instanceof Set) return { $set: each(v) }
  if (v instanceof Map) return { $map: each(v) }
  if (!(v instanceof Node))
    return {
      $map: Object.keys(v)
        .sort()
        .map((k) => [k, v[k]]),
    }
  if (ids.has(v)) return { $ref: ids.get(v) }
  ids.set(v, ids.size + 1)
  const out: any = { $id: ids.get(v), class: v instanceof Leaf ? 'Leaf' : 'Node' }
  if ((v as any).via) out.via = (v as any).via
  if (v.args.length) out.args = each(v.args)
  for (const p of ['name', 'a', 'b', 'c']) if (v[p] !== undefined) out[p] = dump(v[p], ids)
  return out
}

const KINDS = {
  MissingBean: 'missing-bean',
  Cycle: 'cycle',
  CircularPlaceholder: 'cycle',
  UnknownClass: 'unknown-class',
  UnknownProperty: 'unknown-property',
  UnresolvedPlaceholder: 'unresolved-placeholder',
  DuplicateBean: 'duplicate',
  CreationFailed: 'creation-failed',
}

/** Where beanfold differs from Spring on purpose; docs/spring.md gives the reasons. */
const DIFFERENCES = {
  'missing-ref-in-unused-bean': () => ({ error: 'missing-bean' }),
  'placeholder-no-configurer': () => ({ error: 'unresolved-placeholder' }),
  'placeholder-encoding-and-prefix': ({ beans }) => ({ beans: [{ ...beans[0], a: 'café' }] }),
  'lifecycle-destroy-throws': () => ({ closeFails: true }),
}

/** What must be observed: an error case counts by its kind, and by its events only if a fixture threw. */
const comparable = ({ error, beans, events, closeFails = false }: any) =>
  error ? { error, ...(error === 'creation-failed' && { events }) } : { beans, events, closeFails }

export const xmlCases = readdirSync(join(DATA, 'xml')).map((name) => {
  const recorded = readJson('xml', name, 'expected.json')
  const { get, system = {}, profiles = [] } = recorded
  const expected = comparable({ ...recorded, ...DIFFERENCES[name]?.(recorded) })
  return { name, folder: join(DATA, 'xml', name), get, system, profiles, expected }
})

/** Takes the three steps of a case. `open` gives an Either of the context. */
export const observe = async (open, get) => {
  events.length = 0
  const opened = await open()
  const seen: any = { events: { refresh: events.splice(0) } }
  const failed = ({ left }) => comparable({ ...seen, error: KINDS[left[0]._tag] ?? 'invalid-config' })
  if (opened._tag === 'Left') return failed(opened)
  const results: any[] = []
  for (const id of get) if (results.at(-1)?._tag !== 'Left') results.push(opened.right.get(id))
  seen.events.get = events.splice(0)
  seen.closeFails = (await opened.right.close())._tag === 'Left'
  seen.events.close = events.splice(0)
  if (results.at(-1)?._tag === 'Left') return failed(results.at(-1))
  return comparable({ ...seen, beans: dump(results.map((result) => result.right)) })
}
