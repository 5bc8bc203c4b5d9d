// Walks over any graph. None of them needs the call stack.
import { pushTo } from '../../definitions/data.js'

/**
 * Visits the strongly connected components of a graph, each after all that it leads to. A vertex is a position in
 * `edges`, and an edge is a position plus `offset`; lower ones are ignored. Only a component that holds a cycle comes
 * with its members, in order. This is Tarjan's algorithm.
 */
export const eachComponent = (
  edges: ReadonlyArray<ReadonlyArray<number>>,
  offset: number,
  visit: (root: number, members: ReadonlyArray<number> | undefined) => void,
): void => {
  const count = edges.length
  const DONE = count + 1
  const rank = new Int32Array(count)
  const low = new Int32Array(count)
  const followed = new Int32Array(count)
  // Two stacks: the vertices on the way to the present one, and those whose component is not complete.
  const [path, open] = [new Int32Array(count), new Int32Array(count)]
  let [depth, opened, seen] = [0, 0, 0]
  for (let start = 0; start < count; start++) {
    if (!rank[start]) path[depth++] = start
    while (depth) {
      const vertex = path[depth - 1] as number
      const out = edges[vertex] as ReadonlyArray<number>
      if (!rank[vertex]) {
        seen++
        rank[vertex] = seen
        low[vertex] = seen
        open[opened++] = vertex
      }
      let edge = followed[vertex] as number
      for (; edge < out.length; edge++) {
        const next = (out[edge] as number) - offset
        if (next < 0) continue
        if (!rank[next]) break
        if ((low[next] as number) < (low[vertex] as number)) low[vertex] = low[next] as number
      }
      if (edge < out.length) {
        followed[vertex] = edge
        path[depth++] = (out[edge] as number) - offset
        continue
      }
      depth--
      if (low[vertex] !== rank[vertex]) continue
      const end = opened
      do low[open[--opened] as number] = DONE
      while (open[opened] !== vertex)
      const isAlone = opened === end - 1 && !out.includes(vertex + offset)
      visit(vertex, isAlone ? undefined : [...open.slice(opened, end).sort()])
    }
  }
}

/** The components of any graph that hold a cycle, each in the order of `vertices`. */
export const cyclicParts = <V>(vertices: ReadonlyArray<V>, next: (vertex: V) => ReadonlyArray<V>): V[][] => {
  const numbers = new Map(vertices.map((vertex, index) => [vertex, index]))
  const edges = vertices.map((vertex) => next(vertex).map((other) => numbers.get(other) ?? -1))
  const parts: V[][] = []
  eachComponent(edges, 0, (_, members) => {
    if (members) parts.push(members.map((member) => vertices[member] as V))
  })
  return parts
}

/** Everything that `next` leads to from `starts`, them included, nearest first. */
export const reach = <T>(starts: Iterable<T>, next: (vertex: T) => Iterable<T> | undefined): Set<T> => {
  const found = new Set(starts)
  for (const vertex of found) for (const other of next(vertex) ?? []) found.add(other)
  return found
}

/** For each vertex, those of `vertices` that lead to it. */
export const usersAmong = <T>(vertices: Iterable<T>, next: (vertex: T) => Iterable<T>): Map<T, T[]> => {
  const users = new Map<T, T[]>()
  for (const vertex of vertices) for (const other of next(vertex)) pushTo(users, other, vertex)
  return users
}
