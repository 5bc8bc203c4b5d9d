// A prototype or scoped bean that needs no init, processor or waiting compiles to a closure that calls those of its
// inputs directly. Every other input goes back to `build`.

import { NONE } from '../definitions/data.js'
import { raise } from '../errors/raise.js'
import { construct } from '../plan/calls.js'
import type { Compiled, Node } from '../plan/node.js'
import { buildNow, hostOf } from './build.js'
import { destroyerOf } from './disposal.js'
import { failureOf } from './steps.js'
import { type Cell, cellOf, rootOf, type Store } from './store.js'
import { register } from './tasks.js'

type Supply = (store: Store) => unknown
type Constructor = new (...args: unknown[]) => unknown

/** Closures call one another, so a longer chain is left to `build`, which has its own stack. */
const MAX_HEIGHT = 100

const hasShortcut = (node: Node, store: Store): boolean => {
  const { lifetime, compiled } = node
  if ((lifetime !== 'prototype' && lifetime !== 'scoped') || node.cycle || node.height > MAX_HEIGHT) return false
  if (!compiled) return true
  const { options, processors } = rootOf(node, store)
  const { bean, first, create, setters } = compiled
  if (first || bean.init || processors.length || options.instantiate || options.observe) return false
  if (lifetime === 'scoped') return create === construct && !setters.length
  return create === construct || !(bean.async || bean.either || bean.fromFile)
}

const viaBuild = (node: Node, store: Store): unknown => {
  const result = buildNow(node, store)
  return result._tag === 'Right' ? result.right : raise(result.left)
}

const failed = (node: Node, store: Store, cause: unknown): never =>
  raise(failureOf('CreationFailed', node, store, cause))

/** `new` with the arguments spelt out is several times faster than `new` with a spread, and a wrapper costs too. */
const constructing = (node: Node, Type: Constructor, inputs: ReadonlyArray<Supply>): Supply => {
  const [a, b, c] = inputs as [Supply, Supply, Supply]
  const count = inputs.length
  return (store) => {
    try {
      if (count === 0) return new Type()
      if (count === 1) return new Type(a(store))
      if (count === 2) return new Type(a(store), b(store))
      if (count === 3) return new Type(a(store), b(store), c(store))
      return new Type(...inputs.map((supply) => supply(store)))
    } catch (cause) {
      return failed(node, store, cause)
    }
  }
}

const making =
  (node: Node, { create, callee, setters }: Compiled, inputs: ReadonlyArray<Supply>): Supply =>
  (store) => {
    try {
      const values = inputs.map((supply) => supply(store))
      const instance = create(values.slice(0, node.firstProperty), callee)
      for (let i = 0; i < setters.length; i++) setters[i]?.(instance, values[node.firstProperty + i])
      return instance
    } catch (cause) {
      return failed(node, store, cause)
    }
  }

/** Keeps what `make` gives in the scope. With no `make`, the bean is left to `build`. */
const keeping =
  (node: Node, make: Supply | undefined): Supply =>
  (store) => {
    const kept = store.cells[node.slot]
    if (kept?.state === 'built') return kept.value
    if (kept || !make) return viaBuild(node, store)
    const value = make(store)
    const cell: Cell = { state: 'built', value, task: undefined }
    store.cells[node.slot] = cell
    const destroy = destroyerOf(node, store, value, NONE)
    if (destroy) register({ node, store, cell, isLate: false }, destroy)
    return value
  }

const compile = (node: Node, root: Store): Supply => {
  const { compiled, combine, value, lifetime } = node
  if (lifetime === 'constant') return () => value
  if (lifetime === 'singleton') {
    const cell = cellOf(node, rootOf(node, root))
    return (store) => (cell.state === 'built' ? cell.value : viaBuild(node, store))
  }
  if (!hasShortcut(node, root))
    return lifetime === 'prototype' ? (store) => viaBuild(node, store) : keeping(node, undefined)
  const inputs = node.inputs.map((input) => shortcutOf(input, root))
  if (!compiled)
    return (store) =>
      combine?.(
        inputs.map((supply) => supply(store)),
        hostOf(store),
      )
  const isPlain = compiled.create === construct && !compiled.setters.length
  const make = isPlain ? constructing(node, compiled.callee as Constructor, inputs) : making(node, compiled, inputs)
  return lifetime === 'scoped' ? keeping(node, make) : make
}

/** The closure that gives a node's value in `root` or a scope of it, and raises what goes wrong. */
export const shortcutOf = (node: Node, root: Store): Supply => {
  root.shortcuts ??= new Map()
  let supply = root.shortcuts.get(node)
  if (!supply) {
    supply = compile(node, root)
    root.shortcuts.set(node, supply)
  }
  return supply
}
