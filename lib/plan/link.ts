// Turns definitions into nodes, finding every name that leads nowhere.

import { entryIn } from '../definitions/classes.js'
import { broken, pushTo } from '../definitions/data.js'
import { MAX_NESTING } from '../definitions/limits.js'
import type { Bean, Definition, Definitions, Injection, Setting } from '../definitions/records.js'
import type { Schema } from '../definitions/schema.js'
import { needOf } from '../definitions/walk.js'
import { type BeanError, blame, exceeded, invalid, type Need } from '../errors/errors.js'
import { quote } from '../errors/report.js'
import { nearest, suggester } from '../errors/suggest.js'
import { inheritor } from '../lower/inherit.js'
import { type Shape, shapeOf } from '../lower/shape.js'
import { expander } from '../transform/expand.js'
import { fillOne } from '../transform/placeholders.js'
import { faultsIn } from '../transform/transformer.js'
import { catalogOf } from './catalog.js'
import { linkInto, targetOf } from './injections.js'
import type { Linker, LinkOptions } from './linker.js'
import { type Catalog, edgesOf, Node, reach } from './node.js'
import { definitionsById, splitFactoryBean } from './prepare.js'
import { linkBean, placed } from './recipe.js'

export interface Linked {
  readonly catalog: Catalog
  readonly nodes: ReadonlyArray<Node>
  readonly settings: ReadonlySet<Setting>
  readonly errors: BeanError[]
}

const SCOPES = ['singleton', 'prototype', 'scoped']
const MAX_INHERITED = 100_000

const lifetimeOf = (source: Injection): Node['lifetime'] => {
  if (source._tag === 'Bean')
    return source.scope === 'prototype' || source.scope === 'scoped' ? source.scope : 'singleton'
  if (source._tag === 'Supplied') return 'supplied'
  return source._tag === 'Ref' || source._tag === 'Context' ? 'prototype' : 'singleton'
}

/** Whether a transformer that failed might have cured this, by filling a placeholder. */
const awaitsSetting = (error: BeanError): boolean =>
  error._tag === 'UnresolvedPlaceholder' ||
  (error._tag === 'MissingBean' && error.id.includes('${')) ||
  (error._tag === 'UnknownClass' && error.name.includes('${'))

/** Links all definitions, or with `only` that one bean and what it needs. */
export const link = (definitions: Definitions, options: LinkOptions, only?: string): Linked => {
  const [byId, entryErrors] = definitionsById(definitions)
  const errors = only === undefined ? entryErrors : []
  const nodes: Node[] = []
  const named = new Map<string, Node>()
  const templates = new Set<string>()
  const replaced = new Map<Node, Injection>()
  const catalog = catalogOf(named, templates, replaced, options)
  const written = new Map(definitions.filled)
  const shapes = new Map<unknown, Shape>()
  const factories = new Set<Injection>()
  const noSources = expander([], {})
  const suggestClass = suggester(() => Object.keys(options.classes ?? {}))
  const shown = (name: string): string => written.get(name) ?? name
  const inherit = inheritor(byId, shown)

  const fail = (error: BeanError, need: Need): void => {
    if (!(definitions.halted && awaitsSetting(error))) errors.push(blame(error, need))
  }

  /** The injection as it will be built: with what it inherits, and with its defaults if nothing filled it. */
  const settled = (given: Injection, id: string): Injection => {
    if (given._tag === 'Bean') return given.parent === undefined ? given : inherit(given, id)
    return given._tag === 'Placeholder' || (given._tag === 'Text' && !given.filled) ? fillOne(given, noSources) : given
  }

  /** A factory bean and its product, if `source` is one that has not been split yet. */
  const split = (source: Injection): readonly [factory: Bean, product: Bean] | undefined => {
    if (source._tag !== 'Bean' || typeof source.class !== 'string' || source.method || source.factory) return undefined
    const entry = factories.has(source) ? undefined : linker.entryOf(source.class)
    const halves = entry?.factoryBean ? splitFactoryBean(source, entry) : undefined
    if (halves) factories.add(halves[0])
    return halves
  }

  const add = (source: Injection, lifetime: Node['lifetime'], { id, at }: Need, isNamed = false): Node => {
    const node = new Node(id, source, lifetime, catalog.level, nodes.length, at, isNamed)
    nodes.push(node)
    node.slot = lifetime === 'scoped' || lifetime === 'supplied' ? catalog.scopedSlots++ : node.index
    if (isNamed) named.set(id, node)
    return node
  }

  const fillIn = (node: Node, need: Need, owner: Node, codec?: Schema): void => {
    const { source } = node
    if (source._tag !== 'Bean') linkInto(linker, node, need, owner, codec)
    else linkBean(linker, node, source, need)
    if (source._tag !== 'Bean' || source.scope === undefined || SCOPES.includes(source.scope)) return
    const hint = 'The scopes are singleton, prototype and scoped.'
    const scope = shown(source.scope)
    fail(
      invalid(`there is no scope ${quote(scope)}`, { suggestion: nearest(scope, SCOPES), hint }),
      placed(source, need, 'scope'),
    )
  }

  // Through `parent`, an inner bean can come to hold itself, or to double at every level.
  const inheriting = new Set<Injection>()
  let inherited = 0
  let depth = 0
  const overgrown = (given: Injection, id: string): BeanError | undefined => {
    if (inheriting.has(given)) return { _tag: 'Cycle', path: [id, id], hint: 'An inner bean inherits from its owner.' }
    if (depth > MAX_NESTING) return exceeded(MAX_NESTING, `injections nest more than ${MAX_NESTING} deep`)
    if (inheriting.size < 2 || ++inherited <= MAX_INHERITED) return undefined
    return exceeded(MAX_INHERITED, `inner beans inherit more than ${MAX_INHERITED} injections from one another`)
  }

  const linkInner = (given: Injection, need: Need, owner: Node, codec?: Schema): Node => {
    const fault = overgrown(given, need.id)
    if (fault) fail(fault, { id: need.id, via: '', at: named.get(need.id)?.at })
    const whole = fault ? broken() : settled(given, need.id)
    const halves = split(whole)
    const source = halves ? { ...halves[1], factory: halves[0] } : whole
    // An inner bean lives as long as its owner, unless it asks for less.
    const asked = source._tag === 'Bean' ? lifetimeOf(source) : 'prototype'
    const node = add(source, asked === 'singleton' ? owner.lifetime : asked, need)
    const inherits = !fault && 'parent' in given
    if (inherits) inheriting.add(given)
    depth++
    fillIn(node, need, source._tag === 'Bean' ? node : owner, codec)
    depth--
    if (inherits) inheriting.delete(given)
    return node
  }

  const linker: Linker = {
    options,
    catalog,
    settings: new Set(),
    lastChecks: [],
    fail,
    shown,
    add,
    entryOf: (name, need) => {
      if (typeof name !== 'string') return name && { class: name }
      const entry = entryIn(options.classes, name)
      if (entry && 'class' in entry) return entry
      if (!need || options.withoutCode) return undefined
      const hint = /^\.*\/|#/.test(name) ? 'To load classes by their module paths, use importClasses.' : undefined
      fail(
        entry ?? { _tag: 'UnknownClass', name: shown(name), neededBy: [], suggestion: suggestClass(name), hint },
        need,
      )
      return undefined
    },
    shapeOf: (type) => shapes.get(type) ?? (shapes.set(type, shapeOf(type)).get(type) as Shape),
    link: (given, outer, owner, codec) => {
      const need = given.at && given.at !== outer.at ? { ...outer, at: given.at } : outer
      if (given._tag !== 'Ref' || given.lazy) return linkInner(given, need, owner, codec)
      const absent: Injection = { _tag: 'Value', value: undefined }
      return targetOf(linker, given, need, owner) ?? linkInner(given.optional ? absent : broken(), need, owner)
    },
  }

  const register = (definition: Definition): void => {
    const { id, bean, replaces } = definition
    const need = needOf(definition)
    const whole = settled(bean, id)
    if (bean._tag === 'Bean' && bean.abstract) {
      templates.add(id)
      if (only === undefined) for (const error of faultsIn(whole, need)) fail(error, need)
      return
    }
    const halves = split(whole)
    if (halves) add(halves[0], lifetimeOf(halves[0]), { ...need, id: `&${id}` }, true)
    const source: Injection = halves ? { ...halves[1], factory: { _tag: 'Ref', target: `&${id}` } } : whole
    const node = add(source, lifetimeOf(source), need, true)
    if (replaces) replaced.set(node, settled(replaces, id))
  }
  byId.forEach(register)

  // An alias of a template is a template.
  if (templates.size) {
    const aliases = new Map<unknown, string[]>()
    for (const { id, source } of named.values()) if (source._tag === 'Ref') pushTo(aliases, source.target, id)
    for (const template of templates)
      for (const id of aliases.get(template) ?? []) {
        templates.add(id)
        named.delete(id)
      }
  }

  const linkNamed = (node: Node): void => fillIn(node, { id: node.id, via: '', at: node.source.at ?? node.at }, node)
  if (only === undefined) named.forEach(linkNamed)
  else
    reach([named.get(only) as Node], (node) => {
      if (named.get(node.id) === node) linkNamed(node)
      return edgesOf(node)
    })
  for (const check of linker.lastChecks) check()
  return { catalog, nodes, settings: linker.settings, errors }
}
