// What decorators record. It lives in the class's own decorator metadata, so there is no registry.

import type { Class } from '../../definitions/records.js'
import { metadataKey } from '../../dialect/decorated.js'
import type { BeanOptions } from '../../typing/options.js'
import type { AnyInjection } from '../../typing/typed.js'

/** What a class or a `@bean()` method says of its bean. */
export interface Described<T, Args> extends Omit<BeanOptions<T>, 'properties' | 'parent' | 'abstract'> {
  /** The class's name with a small first letter, or the method's name, unless given. */
  readonly id?: string
  /** What the constructor or the method is called with. */
  readonly args?: Args
  readonly scope?: 'singleton' | 'prototype' | 'scoped'
  /** Spring's callback methods, such as `afterPropertiesSet`, are called. On a class, it holds for its `@bean()` methods too. */
  readonly callbacks?: boolean
}

export type AnyDescribed = Described<never, ReadonlyArray<AnyInjection>> & {
  readonly async?: boolean
  readonly scan?: ReadonlyArray<string | URL>
}

/** A decorated field, accessor or method. */
export interface Member {
  readonly name: string | symbol
  readonly kind: string
  readonly isStatic: boolean
  readonly isPrivate: boolean
  /** Assigns to the member, or calls it if it is a method. */
  readonly set: (instance: unknown, value: unknown) => void
}

export interface Description {
  /** The name that the class was declared with. Another decorator may put a subclass in its place. */
  name?: string | undefined
  /** One for each of `@component()` and its kin; more than one is a fault. */
  readonly components: Array<readonly [tag: string | undefined, options: unknown]>
  /** A bare `@autowired()` has no injection. */
  readonly injections: Array<readonly [Member, injection?: unknown]>
  readonly beans: Array<readonly [Member, options: unknown]>
  /** Decorators that stand where they cannot. */
  readonly misplaced: string[]
}

export type Holder = Record<symbol, unknown>

export const DESCRIPTION: symbol = Symbol.for('beanfold.description.1')

const ownAt = (holder: unknown, key: symbol): unknown =>
  holder && Object.hasOwn(holder, key) ? (holder as Holder)[key] : undefined

/** What was recorded on this very class, and not on its base. */
const descriptionOf = (type: unknown): Description | undefined =>
  typeof type === 'function' ? (ownAt(ownAt(type, metadataKey()), DESCRIPTION) as Description | undefined) : undefined

/** What was recorded on a class and its bases, the furthest base first. */
export const lineOf = (type: unknown): Description[] =>
  typeof type === 'function' ? [...lineOf(Object.getPrototypeOf(type)), ...[descriptionOf(type) ?? []].flat()] : []

/** A class and its bases, nearest first. */
const chainOf = (type: unknown): Class[] =>
  typeof type === 'function' && type !== Function.prototype
    ? [type as Class, ...chainOf(Object.getPrototypeOf(type))]
    : []

/** The class as it was written, where another decorator has put a subclass in its place. */
export const declaredClass = (type: Class): Class => {
  const description = descriptionOf(type)
  if (description && 'name' in description) return chainOf(type).find(({ name }) => name === description.name) ?? type
  // `experimentalDecorators` tell no name, so there only a subclass without one is known to stand in.
  const named = chainOf(type).find(({ name }) => name)
  return named && !descriptionOf(named)?.name ? named : type
}

/** The name that a class was declared with. */
export const nameOf = (type: Class): string => declaredClass(type).name || (descriptionOf(type)?.name ?? '')

/** What `@component()` and its kin recorded for a class, or for the one that it stands in for. */
export const componentsOf = (type: unknown): Description['components'] => {
  if (typeof type !== 'function') return []
  const chain = chainOf(type)
  const own = chain.slice(0, chain.indexOf(declaredClass(type as Class)) + 1)
  return own.map(descriptionOf).find((each) => each?.components.length)?.components ?? []
}
