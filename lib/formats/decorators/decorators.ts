// Decorators only describe: they change no class and build nothing.
import type { AnyInjection, Gives, Open, Unchecked } from '../../typing/typed.js'
import type { Described } from './description.js'
import { siteOf } from './site.js'

type Injections = ReadonlyArray<AnyInjection>
type Given<Args> = { -readonly [I in keyof Args]: Gives<Args[I], Open> }

/** Without `args`, a class may inherit them, so nothing is asked of its constructor. */
type Taking<Args> = [Args] extends [never] ? Unchecked : Given<Args> extends unknown[] ? Given<Args> : never

type ComponentDecorator<Args> = (
  type: abstract new (...args: Taking<Args>) => unknown,
  context?: ClassDecoratorContext,
) => void

type Stereotype<Extra = unknown> = <const Args extends Injections = never>(
  options?: string | (Described<Unchecked, Args> & Extra),
) => ComponentDecorator<Args>

const stereotype =
  (tag: string | undefined) =>
  (options: unknown = {}) =>
  (target: unknown, context?: unknown, descriptor?: PropertyDescriptor): void => {
    const [description, member] = siteOf(target, context, descriptor)
    if (member) description.misplaced.push(`@${tag ?? 'component'}() belongs on a class`)
    else description.components.push([tag, options])
  }

/** Describes a class as a bean. It takes the id, or options such as `args`. */
export const component: Stereotype = stereotype(undefined)

/** A component with the tag `service`. */
export const service: Stereotype = stereotype('service')

/** A component with the tag `repository`. */
export const repository: Stereotype = stereotype('repository')

/** A component with the tag `controller`. */
export const controller: Stereotype = stereotype('controller')

/** A component whose `@bean()` methods are beans too. `scan` names folders, relative to its file, for `scan` to follow. */
export const configuration: Stereotype<{ readonly scan?: ReadonlyArray<string | URL> }> = stereotype('configuration')

type Fits<T, Wanted> = [T] extends [Wanted]
  ? unknown
  : { readonly 'the injection does not fit the type of this member': never }

interface Autowired<T> {
  (method: (value: T) => unknown, context: ClassMethodDecoratorContext<Unchecked>): void
  /** Under `experimentalDecorators`, where the member's type is not checked. */
  (prototype: object, name: string | symbol, descriptor?: PropertyDescriptor): void
  <V>(
    value: unknown,
    context: (
      | ClassFieldDecoratorContext<Unchecked, V>
      | ClassAccessorDecoratorContext<Unchecked, V>
      | ClassSetterDecoratorContext<Unchecked, V>
    ) &
      Fits<T, NoInfer<V>>,
  ): void
}

/**
 * Injects into a field, a setter or a method of one parameter, after the constructor and before `init`. Without an
 * injection, the member gets the bean of its declared type, which `plan` learns from `beanfold classes`.
 */
export const autowired: {
  (): Autowired<Unchecked>
  <X extends AnyInjection>(injection: X): Autowired<Gives<X, Open>>
} =
  (...given: [injection?: unknown]) =>
  (target: unknown, context: unknown, descriptor?: PropertyDescriptor): void => {
    const [description, member] = siteOf(target, context, descriptor)
    if (member && !member.isStatic && !/getter|parameter/.test(member.kind))
      description.injections.push([member, ...given])
    else description.misplaced.push('@autowired() belongs on a field, a setter or a method of the instance')
  }

interface BeanDecorator<Args> {
  (method: (...args: Taking<Args>) => unknown, context: ClassMethodDecoratorContext<Unchecked>): void
  (prototype: object, name: string | symbol, descriptor: PropertyDescriptor): void
}

/** Makes a method of a `@configuration()` class the factory of a bean. An `async` method is an async factory. */
export const bean =
  <const Args extends Injections = never>(
    options: string | (Described<Unchecked, Args> & { readonly async?: boolean }) = {},
  ): BeanDecorator<Args> =>
  (target: unknown, context: unknown, descriptor?: PropertyDescriptor): void => {
    const [description, member] = siteOf(target, context, descriptor)
    if (member?.kind !== 'method' || member.isPrivate || typeof member.name !== 'string')
      description.misplaced.push('@bean() belongs on a public method')
    else description.beans.push([member, options])
  }
