// The object that users hold. It is frozen, and all its members can be passed around on their own.

import * as E from 'fp-ts/lib/Either.js'
import { malformed } from '../../definitions/checked.js'
import { isRecord, NONE } from '../../definitions/data.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { quote } from '../../errors/report.js'
import { type Result, unless } from '../../errors/result.js'
import { nearest } from '../../errors/suggest.js'
import type { Context } from '../../typing/context.js'
import type { SuppliedTerm } from '../language/terms.js'
import { isEager } from '../link/graph.js'
import { close } from './close.js'
import { CLOSED } from './failures.js'
import { ASYNC_DISPOSE } from './hooks.js'
import { lookUp, lookUpAsync } from './lookup.js'
import type { Stopping } from './state.js'
import {
  behindAliases,
  currentOf,
  type Generation,
  isOpen,
  lineOf,
  newCell,
  newScope,
  providerAt,
  type Scope,
} from './state.js'

/** A registered symbol, so that another copy of the package can use a context as a parent or reload it. */
const INSIDE = Symbol.for('beanfold.context.3')

/** What stands behind a context. After a reload, the generation is the new one. */
export interface Inside {
  readonly scope: Scope
  readonly generation: Generation
}

export const insideOf = (context: unknown): Inside | undefined =>
  (context as { [INSIDE]?: () => Inside } | undefined)?.[INSIDE]?.()

const eagerBeans = (line: ReadonlyArray<Generation>): Readonly<Record<string, unknown>> => {
  const beans = new Map<string, unknown>()
  for (const generation of line) {
    for (const { id, shadows } of generation.steps.vacancies) if (shadows) beans.delete(id)
    for (const { listing, index } of generation.steps.named) {
      const provider = providerAt(generation, index)
      const { step, cell } = behindAliases(provider)
      beans.delete(listing.id)
      if (!listing.isHidden && isEager(step) && cell && cell.state !== 'empty') beans.set(listing.id, cell.value)
    }
  }
  return Object.freeze(Object.fromEntries(beans))
}

const openScope = (outer: Scope, generation: Generation, values: unknown = NO_VALUES): Result<unknown> => {
  if (!isOpen(outer)) return CLOSED
  if (!isRecord(values)) return E.left([malformed('a record of supplied values', values)])
  const { supplied } = generation
  const scope = newScope(outer.container, generation, outer, generation.steps.slots)
  const errors: BeanError[] = []
  let used = 0
  for (const { id, at, slot, term } of supplied) {
    const isGiven = Object.hasOwn(values, id)
    scope.cells[slot] = isGiven ? newCell('built', values[id]) : outer.cells[slot]
    if (isGiven) used++
    else if ((term as SuppliedTerm).isOptional) scope.cells[slot] ??= newCell('built')
    else if (!scope.cells[slot])
      errors.push({ _tag: 'MissingBean', id, at, neededBy: [], hint: 'It is supplied: give it to scope(values).' })
  }
  const keys = values === NO_VALUES ? NONE : Object.keys(values)
  if (keys.length > used) {
    const ids = supplied.map(({ id }) => id)
    for (const key of keys)
      if (!ids.includes(key))
        errors.push(invalid(`${quote(key)} is not a supplied bean`, { suggestion: nearest(key, ids) }))
  }
  if (errors.length) return unless(errors, undefined)
  scope.handle = contextOf(scope, generation)
  return E.right(scope.handle)
}

const NO_VALUES = {}

const answering = (scope: Scope, generation: Generation): Generation =>
  scope.isRoot ? currentOf(generation) : generation

const DONE: Promise<Result<void>> = /* @__PURE__ */ Promise.resolve(/* @__PURE__ */ Object.freeze(E.right(undefined)))

const resultOf = (stopping: Stopping): Result<void> => {
  stopping.result ??= unless(stopping.errors, undefined)
  return stopping.result
}

const closeOf = (scope: Scope, generation: Generation): Promise<Result<void>> => {
  // After a reload the beans belong to the new context.
  if (answering(scope, generation) !== generation) return DONE
  const stopping = close(scope, generation.options.closeTimeout)
  if (stopping.done) return stopping.done.then(() => resultOf(stopping))
  if (!stopping.errors.length) return DONE
  // If a destroy hook calls `close` before the closing has anything to wait for, the errors so far are given.
  return Promise.resolve(scope.phase === 'closed' ? resultOf(stopping) : unless(stopping.errors, undefined))
}

class Handle {
  readonly #scope: Scope
  readonly #generation: Generation
  readonly get: (key: unknown, type?: unknown) => Result<unknown>
  readonly getAsync: (key: unknown, type?: unknown) => () => Promise<Result<unknown>>
  readonly scope: (values?: unknown) => Result<unknown>
  readonly close: () => Promise<Result<void>>

  constructor(scope: Scope, generation: Generation) {
    const { answers } = scope.container
    this.#scope = scope
    this.#generation = generation
    this.get = scope.isRoot
      ? (key, type) => (type === undefined && answers.get(key)) || lookUp(scope, currentOf(generation), key, type)
      : (key, type) => lookUp(scope, generation, key, type)
    this.getAsync = (key, type) => () => lookUpAsync(scope, answering(scope, generation), key, type)
    this.scope = (values) => openScope(scope, answering(scope, generation), values)
    this.close = () => closeOf(scope, generation)
    Object.freeze(this)
  }

  get beans(): Readonly<Record<string, unknown>> {
    const generation = currentOf(this.#generation)
    if (generation.beans?.[1].every((each) => currentOf(each) === each)) return generation.beans[0]
    const line = lineOf(generation).map(currentOf)
    const beans = eagerBeans(line)
    if (line.every(({ status, container }) => status === 'running' && !container.reloading))
      generation.beans = [beans, line]
    return beans
  }

  /** `await using` has nowhere to return a `Left` to, so here failures are thrown. */
  async [ASYNC_DISPOSE](): Promise<void> {
    const result = await this.close()
    if (E.isLeft(result)) raise(result.left)
  }

  [INSIDE](): Inside {
    return { scope: this.#scope, generation: answering(this.#scope, this.#generation) }
  }
}

export const contextOf = (scope: Scope, generation: Generation): Context => new Handle(scope, generation) as never
