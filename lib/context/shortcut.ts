// A prototype that needs no hook, processor or waiting compiles to a closure that calls those of its inputs directly.
// Every other input goes back to `build`.
import { raise } from '../errors/raise.js'
import type { Node } from '../plan/node.js'
import { buildNow, hostOf } from './build.js'
import { failureOf } from './steps.js'
import { cellOf, rootOf, type Store } from './store.js'

type Supply = (store: Store) => unknown
type Constructor = new (...args: unknown[]) => unknown

/** Closures call one another, so a longer chain of prototypes is left to `build`, which has its own stack. */
const MAX_HEIGHT = 100

export const hasShortcut = (node: Node, store: Store): boolean => {
  if (node.lifetime !== 'prototype' || node.cycle || node.height > MAX_HEIGHT) return false
  if (!node.compiled) return true
  const { options, processors } = rootOf(node, store)
  const { isPlain, bean, first } = node.compiled
  const isSimple = isPlain || !(bean.async || bean.either || bean.fromFile)
  return isSimple && !first && !bean.init && !processors.length && !options.instantiate && !options.observe
}

const viaBuild = (node: Node, store: Store): unknown => {
  const result = buildNow(node, store)
  return result._tag === 'Right' ? result.right : raise(result.left)
}

/** `new` with the arguments spelt out is several times faster than `new` with a spread. */
const construct = (Type: Constructor, [a, b, c, d, ...rest]: Supply[], all: Supply[]): Supply => {
  if (!a) return () => new Type()
  if (!b) return (store) => new Type(a(store))
  if (!c) return (store) => new Type(a(store), b(store))
  if (!d) return (store) => new Type(a(store), b(store), c(store))
  if (!rest.length) return (store) => new Type(a(store), b(store), c(store), d(store))
  return (store) => new Type(...all.map((supply) => supply(store)))
}

const compile = (node: Node, root: Store): Supply => {
  const { compiled, combine, value } = node
  if (node.lifetime === 'constant') return () => value
  if (node.lifetime === 'singleton') {
    const cell = cellOf(node, rootOf(node, root))
    return (store) => (cell.state === 'built' ? cell.value : viaBuild(node, store))
  }
  if (!hasShortcut(node, root)) return (store) => viaBuild(node, store)
  const inputs = node.inputs.map((input) => shortcutOf(input, root))
  const valuesIn = (store: Store): unknown[] => inputs.map((supply) => supply(store))
  if (!compiled) return (store) => combine?.(valuesIn(store), hostOf(store))
  const { setters, create, callee, isPlain } = compiled
  const make: Supply =
    isPlain && !setters.length
      ? construct(callee as Constructor, inputs, inputs)
      : (store) => {
          const values = valuesIn(store)
          const instance = create(values.slice(0, node.firstProperty))
          for (let i = 0; i < setters.length; i++) setters[i]?.(instance, values[node.firstProperty + i])
          return instance
        }
  return (store) => {
    try {
      return make(store)
    } catch (cause) {
      return raise(failureOf('CreationFailed', node, store, cause))
    }
  }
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
