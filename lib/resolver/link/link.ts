// Turns the beans of a program into a graph, and finds every name that leads nowhere.
import { NONE } from '../../definitions/data.js'
import { type BeanError, blame } from '../../errors/errors.js'
import { type Catalog, candidatesFor, catalogOf, notOne } from '../language/catalog.js'
import { type Compound, inputAt } from '../language/inputs.js'
import type { Listing, Named, Program, Reference, Term } from '../language/terms.js'
import type { Graph, Indexed, Node } from './graph.js'

export interface Linked {
  readonly graph: Graph
  /** The faults that the terms carried, and the faults that linking found. */
  readonly faults: ReadonlyArray<BeanError>
  readonly warnings: ReadonlyArray<BeanError>
}

/** The graph of a parent context, and the way to find its beans. */
export interface Above {
  readonly graph: Graph
  readonly catalog: Catalog<Indexed>
}

const lifetimeOf = (term: Term, isNamed: boolean, isMet: boolean): Node['lifetime'] => {
  switch (term._tag) {
    case 'Make':
      return term.scope
    case 'Constant':
    case 'Fault':
      return 'constant'
    case 'Supplied':
      return 'supplied'
    case 'Reference':
      return isMet ? 'prototype' : 'constant'
    default:
      return isNamed && term._tag !== 'Context' ? 'singleton' : 'prototype'
  }
}

export const link = ({ beans, vacancies }: Program, above: Above | undefined): Linked => {
  const first = above ? above.graph.first + above.graph.nodes.length : 0
  const named = beans.map(({ listing }, position) => ({ listing, index: first + position }))
  const catalog = catalogOf(named, vacancies, above?.catalog)
  // The beans with ids come first, and each of the rest after its owner.
  const nodes: Node[] = new Array(beans.length)
  const faults: BeanError[] = []
  const warnings: BeanError[] = []
  // One error for each tie. Many beans may meet the same tie, and each new error would list all its candidates.
  const ties = new Map<unknown, BeanError>()

  const note = (term: Term): void => {
    if (term.faults) for (const fault of term.faults) faults.push(fault)
    if (term.warnings) for (const warning of term.warnings) warnings.push(warning)
  }

  const targetOf = (reference: Reference, owner: Listing): number | undefined => {
    const usual = typeof reference.target === 'string' && !reference.inParent && catalog.byId(reference.target)
    if (usual) return usual.index
    const found = candidatesFor(reference, catalog, owner)
    if (found.length === 1) return (found[0] as Indexed).index
    const { target, name, ifAbsent, need } = reference
    const error =
      typeof target === 'string'
        ? catalog.missing(name)
        : (ties.get(found) ?? notOne({ name, key: target.key, hint: reference.hint }, found, catalog, owner))
    if (found.length) ties.set(found, error)
    if (ifAbsent === 'fault' || error._tag !== 'MissingBean') faults.push(blame(error, need))
    return undefined
  }

  const nodeOf = (term: Term, owner: Listing, listing: Listing | undefined, target: number | undefined): Node => {
    const isLater = term._tag === 'Reference' && term.gives !== 'bean'
    let inputs: ReadonlyArray<number> = target === undefined || isLater ? NONE : [target]
    if ('inputs' in term) inputs = inputsFor(term, owner)
    else if (term._tag === 'Every') inputs = catalog.every(term.search, owner).map(({ index }) => index)
    return {
      id: owner.id,
      at: listing ? listing.at : term.need.at,
      term,
      listing,
      lifetime: lifetimeOf(term, !!listing, target !== undefined),
      inputs,
      later: isLater ? target : undefined,
    }
  }

  const inputsFor = (term: Compound, owner: Listing): number[] => {
    const { inputs } = term
    const indexes: number[] = new Array(inputs.length)
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i]
      const found = input?._tag === 'Ref' ? catalog.byId(input.target) : undefined
      indexes[i] = found ? found.index : inputFor(inputAt(term, i), owner)
    }
    return indexes
  }

  const inputFor = (term: Term, owner: Listing): number => {
    note(term)
    const target = term._tag === 'Reference' ? targetOf(term, owner) : undefined
    if (target !== undefined && (term as Reference).gives === 'bean') return target
    const position = nodes.length++
    nodes[position] = nodeOf(term, owner, undefined, target)
    return first + position
  }

  for (let position = 0; position < beans.length; position++) {
    const { listing, term } = beans[position] as Named
    note(term)
    nodes[position] = nodeOf(term, listing, listing, term._tag === 'Reference' ? targetOf(term, listing) : undefined)
  }
  return { graph: { first, nodes, named, vacancies, parent: above?.graph }, faults, warnings }
}
