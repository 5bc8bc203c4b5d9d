// Decodes the values that are known before anything is built, so that `plan` reports their faults.
import * as E from 'fp-ts/lib/Either.js'
import type { BeanError } from '../../errors/errors.js'
import { collect, decode } from '../language/values.js'
import { type Graph, type Node, nodeAt } from '../link/graph.js'

const isKnown = (graph: Graph, { term, listing, inputs }: Node): boolean => {
  if (term.faults) return false
  if (term._tag === 'Reference') return term.ifAbsent === 'undefined' && term.gives === 'bean' && !inputs.length
  if (term._tag !== 'Collection') return term._tag === 'Constant'
  return !listing && inputs.every((index) => isKnown(graph, nodeAt(graph, index)))
}

const knownValue = (graph: Graph, { term, inputs }: Node): unknown => {
  if (term._tag !== 'Collection') return term._tag === 'Constant' ? term.value : undefined
  return collect(
    term.into,
    inputs.map((index) => knownValue(graph, nodeAt(graph, index))),
  )
}

export const valueFaults = (graph: Graph): BeanError[] =>
  graph.nodes
    .filter(({ term }) => term._tag === 'Decode')
    .flatMap(({ term, inputs }) => {
      const input = nodeAt(graph, inputs[0] as number)
      if (term._tag !== 'Decode' || !isKnown(graph, input)) return []
      const decoded = decode(term, knownValue(graph, input))
      return E.isLeft(decoded) ? decoded.left : []
    })
