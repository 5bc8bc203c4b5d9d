// Spring's callbacks in the life of one bean, as properties and hooks.

import { unawaited } from '../../definitions/effects.js'
import type { Bean, Hook, Injection, OptionalHook, Property } from '../../definitions/records.js'
import { accessor, hookNames, methodOf } from '../../resolver/language/members.js'
import type { Code } from '../class-names.js'
import { setsProperty } from '../parts.js'
import { hasAny, type Instance } from './instances.js'
import { CALLBACKS } from './unsupported.js'

const CONTEXT_SETTERS = ['setBeanFactory', 'setApplicationContext']

const calling =
  (name: string) =>
  (instance: unknown, value: unknown): void =>
    void unawaited(methodOf(instance, name)?.call(instance, value), name)

// Made once, since `reload` compares setters by identity.
const SETTERS = {
  beanName: /* @__PURE__ */ calling('setBeanName'),
  beanFactory: /* @__PURE__ */ calling('setBeanFactory'),
  applicationContext: /* @__PURE__ */ calling('setApplicationContext'),
}

/** Calls `setBeanName` on a factory's product that gets no context, and throws if the product has a context setter. */
const setNameAlone = (instance: unknown, id: unknown): void => {
  const wanted = CONTEXT_SETTERS.find((name) => methodOf(instance, name))
  if (wanted)
    throw new Error(
      `the factory's product has ${wanted}, which is called only if its class is in classes or is the bean's type`,
    )
  SETTERS.beanName(instance, id)
}

/** The callback, and then the bean's own hook unless that names the same method. */
const before = (callback: OptionalHook, own: Hook | undefined): Hook | undefined =>
  hookNames(own)[0] === callback.ifPresent[0] ? own : own === undefined ? callback : { ...callback, next: own }

const isDisposable = ({ entry, is }: Instance): boolean =>
  entry?.disposableBean ?? (!!entry?.factoryBean || is.includes('DisposableBean'))

const hasDestroy = (instance: Instance): boolean =>
  isDisposable(instance) || (hasAny(instance.entry, ['destroy']) && hasAny(instance.entry, CALLBACKS))

const isCloseable = ({ is }: Instance): boolean => is.includes('Closeable') || is.includes('AutoCloseable')

/** Whether the callbacks include one at the close. */
export const closesItself = (instance: Instance): boolean => hasDestroy(instance) || isCloseable(instance)

/** Gives a bean the calls that Spring would make. The bean has inherited from its parents, and `id` is its name. */
export const withLifecycle = (given: Bean, instance: Instance, id: string, code: Code): Bean => {
  const { entry, isOpen } = instance
  const closes = given.destroy === undefined && isCloseable(instance) && !hasDestroy(instance)
  const bean = closes ? { ...given, destroy: { ifPresent: ['close'] } } : given
  if (!isOpen && !isDisposable(instance) && !hasAny(entry, CALLBACKS)) return bean

  const isGiven = (name: string): boolean => setsProperty(bean, name)
  const mayHave = (method: string): boolean =>
    hasAny(entry, [method]) ||
    (isOpen && Object.keys(code.classes ?? {}).some((name) => hasAny(code.entryOf(name), [method])))
  const name: Injection = { _tag: 'Value', value: id }
  const aware = Object.entries(SETTERS).flatMap(([key, set]): Property[] =>
    !isGiven(key) && ((isOpen && key === 'beanName') || mayHave(accessor('set', key)))
      ? [{ name: key, value: key === 'beanName' ? name : { _tag: 'Context' }, set }]
      : [],
  )
  const isAlone = isOpen && aware.length === 1 && !Object.keys(SETTERS).some(isGiven)
  const init =
    isOpen || mayHave('afterPropertiesSet') ? before({ ifPresent: ['afterPropertiesSet'] }, bean.init) : bean.init
  const destroy =
    isOpen || mayHave('destroy')
      ? before(
          { ifPresent: ['destroy'], ...(isOpen && !isDisposable(instance) && { besides: CALLBACKS }) },
          bean.destroy,
        )
      : bean.destroy
  return {
    ...bean,
    properties: [...bean.properties, ...(isAlone ? [{ name: 'beanName', value: name, set: setNameAlone }] : aware)],
    ...(init !== undefined && { init }),
    ...(destroy !== undefined && { destroy }),
  }
}
