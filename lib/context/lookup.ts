import * as E from 'fp-ts/lib/Either.js'
import { decode } from '../definitions/conversion.js'
import { malformed } from '../definitions/data.js'
import { isFunction } from '../definitions/options.js'
import type { Class, Codec } from '../definitions/records.js'
import { isSchema } from '../definitions/schema.js'
import type { BeanError } from '../errors/errors.js'
import type { Result } from '../errors/result.js'
import { oneOf } from '../plan/catalog.js'
import { behindAliases, type Node } from '../plan/node.js'
import { build, buildNow, firstAsync } from './build.js'
import { shortcutOf } from './shortcut.js'
import { failureOf } from './steps.js'
import { currentOf, heirOf, isOpen, rootOf, type Store } from './store.js'

export const CLOSED: Result<never> = /* @__PURE__ */ Object.freeze(
  E.left(Object.freeze([Object.freeze({ _tag: 'Closed' })] as const)),
)

const find = ({ graph: { catalog } }: Store, key: unknown): Node | BeanError => {
  if (typeof key === 'string') return catalog.byId(key) ?? catalog.missing(key)
  return isFunction(key) ? oneOf(catalog, key as unknown as Class) : malformed('an id or a class to look up', key)
}

const checked = (result: Result<unknown>, { id, at }: Node, type: unknown): Result<unknown> => {
  if (type === undefined || result._tag === 'Left') return result
  if (!isSchema(type) && !(isFunction(type) && type.prototype)) return E.left([malformed('a codec or a class', type)])
  const bean = result.right
  const box = isFunction(type) ? bean instanceof type && [bean] : decode(type as Codec, bean)
  return box
    ? E.right(box[0])
    : E.left([{ _tag: 'TypeMismatch', id, at, expected: (type as Codec).name, neededBy: [] }])
}

/** A scope or a child that outlived a reload gives the value that took this one's place. */
const newerValue = (node: Node, store: Store): readonly [Node, Store] | undefined => {
  if (node.lifetime !== 'constant') return undefined
  const root = rootOf(node, store)
  const heir = heirOf(node, root)
  return heir && !heir.toScoped ? [heir, currentOf(root)] : undefined
}

const obtain = (node: Node, store: Store): Result<unknown> => {
  const root = store.roots[store.roots.length - 1] as Store
  const cell = node.lifetime === 'singleton' ? rootOf(node, store).cells[node.slot] : undefined
  if (cell?.state === 'built') return E.right(cell.value)
  const isDirect = root.isStarted && node.lifetime !== 'singleton' && (!node.toScoped || store.base)
  if (!isDirect || (node.mayWait && firstAsync(node, store))) return buildNow(node, store)
  try {
    return E.right(shortcutOf(node, root)(store))
  } catch (cause) {
    return E.left(failureOf('CreationFailed', node, store, cause))
  }
}

export const lookUp = (store: Store, key: unknown, type: unknown): Result<unknown> => {
  const { life } = store
  if (!isOpen(life)) return CLOSED
  const node = find(store, key)
  if (!('inputs' in node)) return E.left([node])
  const newer = newerValue(node, store)
  const result = newer ? obtain(...newer) : obtain(node, store)
  if (node.lifetime !== 'singleton' && node.compiled) return checked(result, node, type)
  const target = behindAliases(node)
  const isFixed = target.lifetime === 'constant' || target.lifetime === 'singleton'
  // Only the store that owns a bean knows when it stops.
  if (isFixed && result._tag === 'Right' && rootOf(target, store) === store && !life.reloading && isOpen(life))
    life.answers?.set(key, Object.freeze(result))
  return checked(result, node, type)
}

export const lookUpAsync = (store: Store, key: unknown, type: unknown): Promise<Result<unknown>> =>
  new Promise((resolve) => {
    const node = find(store, key)
    if (!isOpen(store.life)) resolve(CLOSED)
    else if (!('inputs' in node)) resolve(E.left([node]))
    else {
      const [target, home] = newerValue(node, store) ?? [node, store]
      build(target, home, true, (result) => resolve(isOpen(store.life) ? checked(result, node, type) : CLOSED))
    }
  })
