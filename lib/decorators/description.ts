// What decorators record. It lives in the class's own decorator metadata, so there is no registry.
import type { AnyInjection, BeanOptions } from '../definitions/typing.js'

/** What a class or a `@bean()` method says of its bean. */
export interface Described<T, Args> extends Omit<BeanOptions<T>, 'properties' | 'parent' | 'abstract'> {
  /** The class's name with a small first letter, or the method's name, unless given. */
  readonly id?: string
  /** What the constructor or the method is called with. */
  readonly args?: Args
  readonly scope?: 'singleton' | 'prototype' | 'scoped'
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
  /** One for each of `@component()` and its kin; more than one is a fault. */
  readonly components: Array<readonly [tag: string | undefined, options: unknown]>
  readonly injections: Array<readonly [Member, injection: unknown]>
  readonly beans: Array<readonly [Member, options: unknown]>
  /** Decorators that stand where they cannot. */
  readonly misplaced: string[]
}

type Holder = Record<symbol, unknown>

/** Read at each use, since a polyfill may load after this module. */
export const metadataKey = (): symbol => (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata')
const DESCRIPTION = Symbol.for('beanfold.description.1')

const ownAt = (holder: unknown, key: symbol): unknown =>
  holder && Object.hasOwn(holder, key) ? (holder as Holder)[key] : undefined

/** What was recorded on this very class, and not on its base. */
export const descriptionOf = (type: unknown): Description | undefined =>
  typeof type === 'function' ? (ownAt(ownAt(type, metadataKey()), DESCRIPTION) as Description | undefined) : undefined

const descriptionIn = (metadata: Holder): Description => {
  if (!Object.hasOwn(metadata, DESCRIPTION))
    metadata[DESCRIPTION] = { components: [], injections: [], beans: [], misplaced: [] }
  return metadata[DESCRIPTION] as Description
}

const calling =
  (methodOf: (instance: unknown) => unknown): Member['set'] =>
  (instance, value) =>
    void Reflect.apply(methodOf(instance) as () => unknown, instance, [value])

/** Reads a decorator's arguments, standard or `experimentalDecorators`: the class's record, and the member unless it is the class. */
export const siteOf = (
  target: unknown,
  context: unknown,
  descriptor?: PropertyDescriptor,
): readonly [Description, Member | undefined] => {
  if (typeof context === 'object' && context) {
    const standard = context as DecoratorContext
    const description = descriptionIn(standard.metadata as Holder)
    if (standard.kind === 'class') return [description, undefined]
    const { name, kind, access } = standard
    const { get, set } = access as { get: (instance: unknown) => unknown; set: Member['set'] }
    return [
      description,
      {
        name,
        kind,
        isStatic: standard.static,
        isPrivate: standard.private,
        set: kind === 'method' ? calling(get) : set,
      },
    ]
  }
  const isStatic = typeof target === 'function'
  const type = (isStatic ? target : (target as object).constructor) as unknown as Holder
  if (!Object.hasOwn(type, metadataKey())) Object.defineProperty(type, metadataKey(), { value: {}, configurable: true })
  const description = descriptionIn(type[metadataKey()] as Holder)
  if (context === undefined && descriptor === undefined) return [description, undefined]
  const name = context as symbol
  const kind =
    typeof descriptor === 'number' ? 'parameter' : typeof descriptor?.value === 'function' ? 'method' : 'field'
  const assign: Member['set'] = (instance, value) => void Reflect.set(instance as object, name, value)
  const set = kind === 'method' ? calling((instance) => (instance as Holder)[name]) : assign
  return [description, { name: name ?? 'constructor', kind, isStatic, isPrivate: false, set }]
}
