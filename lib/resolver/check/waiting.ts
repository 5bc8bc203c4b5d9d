// A lazy reference cannot wait, so it should not be the first to need a bean that has to be awaited.
import { type BeanError, LAZY_CANNOT_WAIT } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { reach, usersAmong } from '../language/walks.js'
import { type Graph, isEager, type Node, nodeAt } from '../link/graph.js'

const nodesOf = (graph: Graph | undefined): Node[] => (graph ? [...nodesOf(graph.parent), ...graph.nodes] : [])

export const waitingWarnings = (graph: Graph, mayWait: (index: number) => boolean): BeanError[] => {
  const suspects = graph.nodes.filter(
    ({ term, later }) =>
      later !== undefined && term._tag === 'Reference' && !term.gives.includes('async') && mayWait(later),
  )
  if (!suspects.length) return []
  const inputsOf = ({ inputs }: Node): Node[] => inputs.map((index) => nodeAt(graph, index))
  const nodes = nodesOf(graph)
  const started = reach(nodes.filter(isEager), inputsOf)
  const unbuilt = nodes.filter((node) => node.lifetime !== 'singleton' || !started.has(node))
  const users = usersAmong(unbuilt, inputsOf)
  const waiting = reach(
    unbuilt.filter(({ term }) => term._tag === 'Make' && term.isAsync),
    (node) => users.get(node),
  )
  return suspects.flatMap(({ term: { need }, later }): BeanError[] => {
    const target = nodeAt(graph, later as number)
    const hint = `${quote(need.id)}${need.via && ` (${need.via})`} refers to it lazily. ${LAZY_CANNOT_WAIT}`
    return waiting.has(target) ? [{ _tag: 'AsyncBean', id: target.id, at: need.at, hint }] : []
  })
}
