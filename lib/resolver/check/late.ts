// Processors and transformer beans are built before all other beans, so they cannot wait for one that starts last.
import { type BeanError, invalid } from '../../errors/errors.js'
import { quote } from '../../errors/report.js'
import { reach } from '../language/walks.js'
import type { Graph, Node } from '../link/graph.js'

export const lateFaults = ({ nodes, first }: Graph, root: string | undefined): BeanError[] => {
  const inputsOf = ({ inputs }: Node): Node[] => inputs.flatMap((index) => nodes[index - first] ?? [])
  return nodes
    .filter(({ listing }) => listing?.isProcessor || (listing && listing.id === root))
    .flatMap((node) => {
      const { id, at } = node
      const late = [...reach([node], inputsOf)].find(({ term }) => term._tag === 'Make' && term.startsLast)
      const message = `a ${id === root ? 'transformer' : 'processor'} is built before all other beans`
      return late ? invalid(`${message}, so ${quote(late.id)} cannot start last`, { id, at }) : []
    })
}
