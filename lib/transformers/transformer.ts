// A transformer is a pure function from definitions to definitions. This floor has the built-in ones (placeholders,
// overrides, profiles and conditions), and run.ts runs them in order.

import * as E from 'fp-ts/lib/Either.js'
import { asInjection, definitionsOf, isDefinitions, notDefinitions } from '../definitions/checked.js'
import { isFunction, tagOf } from '../definitions/data.js'
import { isLeft, unawaited, unlessLeft } from '../definitions/effects.js'
import type { Bean, Definitions, Entry, Injection } from '../definitions/records.js'
import { needOf, rewrite, rewriteAll } from '../definitions/walk.js'
import { messageOf } from '../errors/causes.js'
import { type BeanError, blame, type Errors, invalid, type Need } from '../errors/errors.js'
import { attempt, type Result, unless } from '../errors/result.js'
import type { AnyInjection } from '../typing/typed.js'
import { absentOf, isNamespaced } from './absent.js'

/** Rewrites definitions before anything is built. */
export type Transformer = (definitions: Definitions) => E.Either<Errors, Definitions>

/** A transformer that keeps the static type of the definitions. */
export type TypedTransformer = <M>(definitions: Definitions<M>) => E.Either<Errors, Definitions<M>>

/** A transformer with its place among the others. */
export interface OrderedTransformer {
  readonly order?: number | undefined
  readonly transform: Transformer
}

export const isTransformer = (value: unknown): value is Transformer | OrderedTransformer =>
  isFunction(value) || isFunction((value as OrderedTransformer | undefined)?.transform)

/** A rewrite that leaves its faults in the definitions, where `plan` finds them along with all others. */
export type TransformStep = (definitions: Definitions) => Definitions

interface Stepped {
  readonly step?: TransformStep
  readonly order?: number | undefined
}

export const withFaultEntry = (definitions: Definitions, errors: ReadonlyArray<BeanError>): Definitions =>
  errors.length ? definitionsOf([...definitions.entries, { _tag: 'Faults', errors }], definitions) : definitions

/** Records that a transformer could not do its work. */
export const halt = (definitions: Definitions, errors: ReadonlyArray<BeanError>): Definitions =>
  withFaultEntry({ ...definitions, halted: true }, errors)

/** The faults left in an injection, each tied to its slot. */
export const faultsIn = (injection: Injection, need: Need): BeanError[] => {
  const errors: BeanError[] = []
  rewrite(injection, need, (each, where) => {
    if (each._tag === 'Broken') for (const error of each.errors) errors.push(blame(error, where))
    return each
  })
  return errors
}

export const faultsOf = ({ entries }: Definitions): BeanError[] =>
  entries.flatMap((entry) => {
    // Only `plan` knows whether such an entry is kept, so `plan` reports its faults.
    if (entry.profiles || (entry._tag === 'Definition' && (entry.when || entry.fallback || entry.ifNeeded))) return []
    return entry._tag === 'Definition'
      ? faultsIn(entry.bean, needOf(entry))
      : entry._tag === 'Faults'
        ? entry.errors
        : []
  })

/** Makes a transformer of a step. A direct call returns the faults as a `Left`; `plan` runs the step and carries on. */
export const fromStep = (step: TransformStep, order?: number): TypedTransformer => {
  const transformer: Transformer = (definitions) =>
    attempt('a transformer failed', () => {
      if (!isDefinitions(definitions)) return E.left([notDefinitions(definitions)])
      const transformed = step(definitions)
      return unless(faultsOf(transformed), transformed)
    })
  return Object.assign(transformer as TypedTransformer, { step, order })
}

export const orderOf = (transformer: unknown): number | undefined => (transformer as Stepped | undefined)?.order

/** Runs any transformer and validates its result. A built-in transformer leaves its faults in the definitions. */
export const applyTransformer = (
  transformer: Transformer,
  definitions: Definitions,
  owner?: unknown,
): Result<Definitions> =>
  attempt('a transformer failed', () => {
    const { step } = transformer as Stepped
    const result = step ? E.right(step(definitions)) : unawaited(transformer.call(owner, definitions), 'it')
    if (result?._tag === 'Right' && isDefinitions(result.right)) return result
    if (result?._tag === 'Left' && Array.isArray(result.left) && result.left.length && result.left.every(tagOf))
      return E.left(result.left as Errors)
    const hint = isLeft(result) && `It gave a Left of something else: ${messageOf(result.left)}`
    return E.left([
      invalid('a transformer must return a Right of definitions or a Left of errors', hint ? { hint } : {}),
    ])
  })

/** Runs transformers one after another, as one. */
export function pipeline(...transformers: ReadonlyArray<TypedTransformer>): TypedTransformer
export function pipeline(...transformers: ReadonlyArray<Transformer>): Transformer
export function pipeline(...transformers: ReadonlyArray<Transformer>): Transformer {
  const step: TransformStep = (definitions) => {
    let current = definitions
    for (const transformer of transformers) {
      const result = applyTransformer(transformer, current)
      if (result._tag === 'Left') return halt(current, result.left)
      current = result.right
    }
    return current
  }
  return fromStep(step, transformers.map(orderOf).find(Boolean))
}

const answerOf = <T>(result: T): T => unlessLeft(unawaited(result, 'its function'))

/** A transformer that rewrites every injection, innermost first. `need` names the bean and the slot. */
export const mapInjections = (f: (injection: Injection, need: Need) => AnyInjection): TypedTransformer =>
  fromStep((definitions) => rewriteAll(definitions, (injection, need) => asInjection(answerOf(f(injection, need)))))

/** A transformer that rewrites every bean made by a recipe. An inner bean comes with the id of its owner. */
export const mapBeans = (f: (bean: Bean, id: string) => AnyInjection): TypedTransformer =>
  mapInjections((injection, { id }) => (injection._tag === 'Bean' ? f(injection, id) : injection))

/** A transformer that keeps the definitions that `keep` accepts. */
export const filterBeans = (keep: (bean: Injection, id: string) => boolean): Transformer =>
  fromStep((definitions) =>
    definitionsOf(
      definitions.entries.flatMap((entry): Entry | Entry[] => {
        if (entry._tag !== 'Definition' || answerOf(keep(entry.bean, entry.id))) return entry
        return isNamespaced(entry) ? absentOf(entry, 'filterBeans does not keep it') : []
      }),
      definitions,
    ),
  )
