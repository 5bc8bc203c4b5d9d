// `get` and `getAsync`.

import * as E from 'fp-ts/lib/Either.js'
import { malformed } from '../../definitions/checked.js'
import { isFunction, isObject } from '../../definitions/data.js'
import { isSchema } from '../../definitions/schema.js'
import type { BeanError } from '../../errors/errors.js'
import { failure, type Result } from '../../errors/result.js'
import { convertValue } from '../../settings/conversion.js'
import { keysOf, notOne, unlessHidden } from '../language/catalog.js'
import { CLOSED } from './failures.js'
import { obtain, obtainLater } from './obtain.js'
import { type Generation, isOpen, type Provider, providerAt, type Scope, successorOf } from './state.js'

const providerOfKey = (generation: Generation, key: unknown): Provider | BeanError => {
  const { catalog } = generation
  if (typeof key === 'string') {
    const found = unlessHidden(catalog.byId(key))
    return found ? providerAt(generation, found.index) : catalog.missing(key)
  }
  if (!isFunction(key)) return malformed('an id or a class to look up', key)
  const found = catalog.best({ key: key.prototype })
  return found.length === 1
    ? providerAt(generation, found[0]?.index as number)
    : notOne({ name: key.name, key: key.prototype }, found, catalog)
}

/** Finds a key's provider and caches it. A root caches constants and singletons in `answers` instead. */
const find = (scope: Scope, generation: Generation, key: unknown): Provider | BeanError => {
  const found = providerOfKey(generation, key)
  if ('step' in found && (!found.cell || !scope.isRoot)) generation.found.set(key, found)
  return found
}

const ofType = (result: Result<unknown>, provider: Provider, type: unknown): Result<unknown> => {
  if (type === undefined || E.isLeft(result)) return result
  const { id, at } = provider.step
  if (isSchema(type)) {
    const decoded = convertValue(type, result.right)
    if (E.isRight(decoded)) return decoded
    return E.left([decoded.left._tag === 'TypeMismatch' ? { ...decoded.left, id, at } : decoded.left])
  }
  if (!isFunction(type) || !type.prototype) return E.left([malformed('a codec or a class', type)])
  const passesFor = isObject(result.right) && (provider.behind ?? provider).step.listing?.passesFor
  if (result.right instanceof type || (passesFor && keysOf({ keys: [passesFor] }).has(type.prototype))) return result
  return E.left([{ _tag: 'TypeMismatch', id, at, expected: type.name, neededBy: [] }])
}

/** The successor of a constant, so that a scope or a child that outlived a reload gives the new value. */
const newerValue = (provider: Provider): Provider | undefined => {
  const next = provider.step.lifetime === 'constant' ? successorOf(provider) : undefined
  return next?.step.toScoped === undefined ? next : undefined
}

const NOT_READY = 'It was looked up with get during the start. Inject it, or await getAsync in an async init.'

/** The usual advice, to use `start`, is of no use to a bean that is being started. */
const duringStart = (error: BeanError): BeanError =>
  error._tag === 'AsyncBean' && !error.hint ? { ...error, hint: NOT_READY } : error

/** Caches a root's own constant or singleton. Only the context that owns a bean knows when it stops. */
const remember = (root: Scope, asking: Generation, provider: Provider, key: unknown, result: Result<unknown>): void => {
  const { cell, generation } = provider.behind ?? provider
  const { container } = root
  if (cell?.state === 'built' && generation === asking && !container.reloading && isOpen(root))
    container.answers.set(key, Object.freeze(result))
}

export const lookUp = (scope: Scope, generation: Generation, key: unknown, type: unknown): Result<unknown> => {
  if (!isOpen(scope)) return CLOSED
  const provider = generation.found.get(key) ?? find(scope, generation, key)
  if (!('step' in provider)) return E.left([provider])
  const newer = newerValue(provider)
  const result = newer
    ? obtain(newer, newer.generation.container.root, newer.generation)
    : obtain(provider, scope, generation)
  if (E.isLeft(result)) return generation.status === 'starting' ? failure(result.left.map(duringStart)) : result
  if (scope.isRoot) remember(scope, generation, provider, key, result)
  return ofType(result, provider, type)
}

export const lookUpAsync = (
  scope: Scope,
  generation: Generation,
  key: unknown,
  type: unknown,
): Promise<Result<unknown>> => {
  const answer = scope.isRoot && type === undefined && isOpen(scope) && scope.container.answers.get(key)
  if (answer) return Promise.resolve(answer)
  return new Promise((resolve) => {
    const provider = generation.found.get(key) ?? find(scope, generation, key)
    if (!isOpen(scope)) resolve(CLOSED)
    else if (!('step' in provider)) resolve(E.left([provider]))
    else {
      const done = (result: Result<unknown>): void => {
        if (scope.isRoot && E.isRight(result)) remember(scope, generation, provider, key, result)
        resolve(isOpen(scope) ? ofType(result, provider, type) : CLOSED)
      }
      const newer = newerValue(provider)
      if (newer) obtainLater(newer, newer.generation.container.root, newer.generation, done)
      else obtainLater(provider, scope, generation, done)
    }
  })
}
