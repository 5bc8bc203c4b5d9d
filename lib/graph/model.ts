// The dependency graph as plain data. It holds ids and names, and never a value.

import type { Options } from '../container/options.js'
import { check } from '../container/plan.js'
import type { Graph } from '../context/store.js'
import { pushTo } from '../definitions/data.js'
import type { Bean, Definitions, Injection, Ref } from '../definitions/records.js'
import type { BeanError, Need, Position } from '../errors/errors.js'
import { gather } from '../errors/result.js'
import { cyclicParts } from '../plan/components.js'
import { type Node, reach } from '../plan/node.js'

export interface Vertex {
  readonly id: string
  /** `class` stands for a search by class that no code was at hand to settle. */
  readonly scope: 'singleton' | 'prototype' | 'scoped' | 'supplied' | 'value' | 'alias' | 'missing' | 'class'
  readonly recipe?: string | undefined
  readonly lazy: boolean
  readonly inParent: boolean
  readonly inCycle: boolean
  readonly at?: Position | undefined
}

export interface Edge {
  readonly from: string
  readonly to: string
  readonly kind: 'argument' | 'property' | 'dependsOn' | 'factory' | 'alias' | 'item'
  readonly via: string
  readonly lazy: boolean
  readonly optional: boolean
  readonly inCycle: boolean
}

export interface Model {
  readonly beans: ReadonlyArray<Vertex>
  readonly edges: ReadonlyArray<Edge>
}

export interface Inspected extends Model {
  readonly graph: Graph
  readonly errors: ReadonlyArray<BeanError>
  /** Every text and default, with the slot that it stands in. */
  readonly texts: ReadonlyArray<readonly [Need, Injection]>
}

const nameOf = (code: unknown): string | undefined =>
  typeof code === 'function' ? code.name || 'anonymous' : typeof code === 'string' ? code : undefined

const recipeOf = ({ class: type, factory, method }: Bean, shown: (name: string) => string): string | undefined => {
  const holder =
    typeof factory === 'object' ? nameOf('target' in factory ? factory.target : factory.class) : nameOf(factory ?? type)
  const name = holder === undefined ? '' : shown(holder)
  return method ? `${name}.${shown(method)}()` : factory ? `${name}()` : name || undefined
}

const scopeOf = ({ source, lifetime }: Node): Vertex['scope'] => {
  if (source._tag === 'Ref') return 'alias'
  if (source._tag === 'Broken') return 'singleton'
  return lifetime === 'constant' || source._tag === 'Context' ? 'value' : lifetime
}

const kindOf = (via: string, owner: Node | undefined): Edge['kind'] =>
  via ? (via.split(' ', 1)[0] as Edge['kind']) : owner?.source._tag === 'Ref' ? 'alias' : 'item'

export const inspect = (definitions: Definitions, options: Options, withoutCode?: boolean): Inspected => {
  const traced: Array<readonly [Need, Injection, ReadonlyArray<Node>]> = []
  const [graph, found, written] = check(definitions, options, { withoutCode, trace: (...seen) => traced.push(seen) })
  const { catalog } = graph
  const errors = gather(found)
  const shown = (name: string): string => written.get(name) ?? name
  const beans = new Map<string, Omit<Vertex, 'inCycle'>>()
  const add = (node: Node): string => {
    const { source, at } = node
    const inParent = node.level < catalog.level
    const id = inParent && catalog.named.has(node.id) ? `${node.id} (parent)` : node.id
    const recipe = source._tag === 'Bean' ? recipeOf(source, shown) : undefined
    beans.set(id, {
      id,
      scope: scopeOf(node),
      recipe,
      lazy: source._tag !== 'Ref' && 'lazy' in source && !!source.lazy,
      inParent,
      at,
    })
    return id
  }
  catalog.named.forEach(add)

  const ambiguous = new Map(
    errors.flatMap((error) => (error._tag === 'AmbiguousBean' ? [[error.id, error.candidates] as const] : [])),
  )
  const unmet = ({ target, optional }: Ref): ReadonlyArray<string> => {
    const name = typeof target === 'object' ? target.class : (nameOf(target) as string)
    const candidates = typeof target === 'string' ? undefined : ambiguous.get(name)
    if (candidates) return candidates.map((id) => add(catalog.byId(id) as Node))
    const isUnknown = typeof target === 'object' && !(options.classes && Object.hasOwn(options.classes, name))
    const id = typeof target === 'string' ? name : `class ${name}`
    if (optional && !isUnknown) return []
    if (!beans.has(id)) beans.set(id, { id, scope: isUnknown ? 'class' : 'missing', lazy: false, inParent: false })
    return [id]
  }
  const edges = traced.flatMap(([{ id: from, via }, injection, targets]) => {
    const reference = injection._tag === 'Ref' ? injection : undefined
    const kind = kindOf(via, catalog.named.get(from))
    return (reference && !targets.length ? unmet(reference) : targets.map(add)).map((to) => ({
      from,
      to,
      kind,
      via,
      lazy: !!reference?.lazy,
      optional: !!reference?.optional,
    }))
  })

  const out = groupBy(
    edges.filter(({ lazy }) => !lazy),
    'from',
  )
  const knots = new Map(
    cyclicParts([...beans.keys()], (id) => (out.get(id) ?? []).map(({ to }) => to)).flatMap((part) =>
      part.map((id) => [id, part] as const),
    ),
  )
  return {
    beans: Array.from(beans.values(), (bean) => ({ ...bean, inCycle: knots.has(bean.id) })),
    edges: edges.map((edge) => ({
      ...edge,
      inCycle: !edge.lazy && knots.has(edge.from) && knots.get(edge.from) === knots.get(edge.to),
    })),
    graph,
    errors,
    texts: traced.flatMap(([need, injection]) =>
      injection._tag === 'Ref' || injection._tag === 'All' ? [] : [[need, injection] as const],
    ),
  }
}

export const groupBy = <E extends Pick<Edge, 'from' | 'to'>>(
  edges: ReadonlyArray<E>,
  end: 'from' | 'to',
): Map<string, E[]> => {
  const groups = new Map<string, E[]>()
  for (const edge of edges) pushTo(groups, edge[end], edge)
  return groups
}

/** One bean, all that it needs and all that needs it. */
export const focusOn = ({ beans, edges }: Model, id: string): Model => {
  const follow = (start: 'from' | 'to', end: 'from' | 'to'): Set<string> => {
    const groups = groupBy(edges, start)
    return reach([id], (each) => groups.get(each)?.map((edge) => edge[end]))
  }
  const [below, above] = [follow('from', 'to'), follow('to', 'from')]
  return {
    beans: beans.filter((bean) => below.has(bean.id) || above.has(bean.id)),
    edges: edges.filter(({ from, to }) => below.has(from) || above.has(to)),
  }
}
