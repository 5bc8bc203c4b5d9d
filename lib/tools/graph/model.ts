// The dependency graph as plain data. It holds ids and names, and never a value.

import { pushTo } from '../../definitions/data.js'
import type { Definitions } from '../../definitions/records.js'
import { dialect } from '../../dialect/dialect.js'
import type { Options } from '../../dialect/options.js'
import type { Position } from '../../errors/errors.js'
import { gather } from '../../errors/result.js'
import { type Examined, examine, parentIn } from '../../resolver/examine.js'
import { type Catalog, catalogOf } from '../../resolver/language/catalog.js'
import type { Make, Reference, Term } from '../../resolver/language/terms.js'
import { cyclicParts, reach } from '../../resolver/language/walks.js'
import { type Indexed, type Node, nodeAt, usesIn } from '../../resolver/link/graph.js'
import type { Step } from '../../resolver/plan/steps.js'
import { scopeOf } from '../../resolver/plan/summary.js'

export interface Vertex {
  readonly id: string
  /** `class` stands for a search by class that no code was at hand to settle. */
  readonly scope: 'singleton' | 'prototype' | 'scoped' | 'supplied' | 'value' | 'alias' | 'missing' | 'class'
  readonly recipe?: string | undefined
  readonly lazy: boolean
  readonly startsLast?: true
  /** It is supplied, and a scope may leave it out. */
  readonly optional?: true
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
  /** It is lazy, and looks in the current scope. */
  readonly current?: true
  readonly optional: boolean
  readonly inCycle: boolean
}

export interface Model {
  readonly beans: ReadonlyArray<Vertex>
  readonly edges: ReadonlyArray<Edge>
}

export interface Inspected extends Model, Pick<Examined, 'steps' | 'errors' | 'warnings' | 'reasons'> {
  readonly catalog: Catalog<Indexed>
  /** Every term of every bean. */
  readonly terms: ReadonlyArray<Term>
}

const recipeOf = ({ recipe, label }: Make): string | undefined => {
  const name = label ? (label.shownName ?? '') : recipe.callee && (recipe.callee.name || 'anonymous')
  if (label?.shownMethod) return `${name}.${label.shownMethod}()`
  return name && (label ? label.isFactory : recipe._tag === 'Call') ? `${name}()` : name || undefined
}

const kindOf = ({ via }: Term['need'], owner: Node): Edge['kind'] =>
  via ? (via.split(' ', 1)[0] as Edge['kind']) : owner.term._tag === 'Reference' ? 'alias' : 'item'

export const inspect = (definitions: Definitions, options: Options, withoutCode?: boolean): Inspected => {
  const examined = examine(dialect, definitions, options, withoutCode)
  const { steps, reasons } = examined
  const catalog = catalogOf(steps.named, steps.vacancies, parentIn(options)?.catalog)
  const errors = gather(examined.errors)
  const named = steps.named.map(({ index }) => nodeAt(steps, index))
  const ownIds = new Set(named.map(({ id }) => id))
  const beans = new Map<string, Omit<Vertex, 'inCycle'>>()
  const add = (node: Node): string => {
    const { term, listing, at, index } = node as Step
    const inParent = index < steps.first
    const id = inParent && ownIds.has(node.id) ? `${node.id} (parent)` : node.id
    const recipe = term._tag === 'Make' ? recipeOf(term) : undefined
    const marks = {
      ...(term._tag === 'Make' && term.startsLast && { startsLast: true as const }),
      ...(term._tag === 'Supplied' && term.isOptional && { optional: true as const }),
    }
    beans.set(id, { id, scope: scopeOf(node), recipe, lazy: !!listing?.isLazy, ...marks, inParent, at })
    return id
  }
  named.forEach(add)

  const ambiguous = new Map(
    errors.flatMap((error) => (error._tag === 'AmbiguousBean' ? [[error.id, error.candidates] as const] : [])),
  )
  const unmet = ({ target, name, ifAbsent }: Reference): ReadonlyArray<string> => {
    const candidates = typeof target === 'string' ? undefined : ambiguous.get(name)
    if (candidates) return candidates.map((id) => add(nodeAt(steps, (catalog.byId(id) as Indexed).index)))
    const isUnknown = typeof target === 'object' && target.key === undefined
    const id = typeof target === 'string' ? name : `class ${name}`
    if (ifAbsent === 'undefined' && !isUnknown) return []
    if (!beans.has(id)) beans.set(id, { id, scope: isUnknown ? 'class' : 'missing', lazy: false, inParent: false })
    return [id]
  }
  const uses = named.flatMap((owner) => usesIn(steps, owner).map(([term, targets]) => ({ owner, term, targets })))
  const edges = uses.flatMap(({ owner, term, targets }) => {
    const reference = term._tag === 'Reference' ? term : undefined
    return (reference && !targets.length ? unmet(reference) : targets.map(add)).map((to) => ({
      from: owner.id,
      to,
      kind: kindOf(term.need, owner),
      via: term.need.via,
      lazy: !!reference && reference.gives !== 'bean',
      ...(reference?.gives.includes('current') && { current: true as const }),
      optional: reference?.ifAbsent === 'undefined' || !!reference?.anywhere,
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
    steps,
    catalog,
    terms: uses.map(({ term }) => term),
    errors,
    warnings: gather(examined.warnings),
    reasons,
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
