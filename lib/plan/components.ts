/**
 * The strongly connected components of the graph on the numbers below `count`, each after all that it leads to.
 * This is Tarjan's algorithm with its own stack, so depth costs nothing. A negative edge is ignored.
 * Only a component of several vertices comes with a list of its members.
 */
export const eachComponent = (
  count: number,
  edgeAt: (vertex: number, position: number) => number | undefined,
  visit: (root: number, members: ReadonlyArray<number> | undefined) => void,
): void => {
  const DONE = count + 1
  const rank = new Int32Array(count)
  const low = new Int32Array(count)
  const position = new Int32Array(count)
  const path: number[] = []
  const open: number[] = []
  let seen = 0
  for (let start = 0; start < count; start++) {
    if (!rank[start]) path.push(start)
    while (path.length) {
      const vertex = path[path.length - 1] as number
      if (!rank[vertex]) {
        seen++
        rank[vertex] = seen
        low[vertex] = seen
        open.push(vertex)
      }
      const next = edgeAt(vertex, position[vertex] as number)
      if (next === undefined) {
        path.pop()
        if (low[vertex] !== rank[vertex]) continue
        const members = open[open.length - 1] === vertex ? undefined : open.splice(open.lastIndexOf(vertex))
        if (members) for (const member of members) low[member] = DONE
        else low[open.pop() as number] = DONE
        visit(vertex, members)
      } else if (next >= 0 && !rank[next]) path.push(next)
      else {
        if (next >= 0) low[vertex] = Math.min(low[vertex] as number, low[next] as number)
        position[vertex] = (position[vertex] as number) + 1
      }
    }
  }
}

/** The components of any graph that hold a cycle, each in the order of `vertices`. */
export const cyclicParts = <V>(vertices: ReadonlyArray<V>, next: (vertex: V) => ReadonlyArray<V>): V[][] => {
  const numbers = new Map(vertices.map((vertex, index) => [vertex, index]))
  const edges = vertices.map((vertex) => next(vertex).map((other) => numbers.get(other) ?? -1))
  const parts: V[][] = []
  eachComponent(
    vertices.length,
    (vertex, position) => edges[vertex]?.[position],
    (root, members = edges[root]?.includes(root) ? [root] : undefined) => {
      if (members) parts.push(members.toSorted((a, b) => a - b).map((member) => vertices[member] as V))
    },
  )
  return parts
}
