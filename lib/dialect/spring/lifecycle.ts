// Spring's callbacks in the life of one bean, as properties and hooks.

import { unawaited } from '../../definitions/data.js'
import type { Bean, Hook, Injection, OptionalHook, Property } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { accessor, hookNames, methodOf } from '../../resolver/language/members.js'
import type { Code } from '../class-names.js'
import { type ClassEntry, type Classes, entryIn } from '../classes.js'

const CONTEXT_SETTERS = ['setBeanFactory', 'setApplicationContext']

/** Beside one of these, a method named `destroy` is taken for Spring's. */
const CALLBACKS = [
  ...CONTEXT_SETTERS,
  'setBeanName',
  'afterPropertiesSet',
  'postProcessBeanFactory',
  'postProcessBeforeInitialization',
  'postProcessAfterInitialization',
  'getOrder',
  'getObjectType',
]

/** The entry for a class or its name, if there is a sound one. */
export const entryFor = (name: unknown, classes: Classes | undefined): ClassEntry | undefined => {
  const entry = typeof name === 'string' ? entryIn(classes, name) : typeof name === 'function' && { class: name }
  return entry && 'class' in entry ? (entry as ClassEntry) : undefined
}

/** The entry for the class of a bean's instance, where that is known before it is made. */
export const instanceEntry = (bean: Bean, classes: Classes | undefined): ClassEntry | undefined => {
  const own = entryFor(bean.factory ?? bean.class, classes)
  if (!bean.factory && !bean.method && own?.class.prototype) return own
  return entryFor(bean.type ?? (bean.method ? undefined : own?.type), classes)
}

/** Whether the instances of an entry's class have one of these methods. */
export const hasAny = (entry: ClassEntry | undefined, names: ReadonlyArray<string>): boolean =>
  names.some((name) => methodOf(entry?.class.prototype, name))

const calling =
  (name: string) =>
  (instance: unknown, value: unknown): void =>
    void unawaited(methodOf(instance, name)?.call(instance, value), name)

// Each is one function for good, so that `reload` finds an unchanged bean unchanged.
const SETTERS = {
  beanName: /* @__PURE__ */ calling('setBeanName'),
  beanFactory: /* @__PURE__ */ calling('setBeanFactory'),
  applicationContext: /* @__PURE__ */ calling('setApplicationContext'),
}

/** For a product that was expected to want no context. */
const setNameAlone = (instance: unknown, id: unknown): void => {
  const wanted = CONTEXT_SETTERS.find((name) => methodOf(instance, name))
  if (wanted) throw new Error(`the factory's product has ${wanted}, which is called only if its class is in classes`)
  SETTERS.beanName(instance, id)
}

/** The callback, and then the bean's own hook unless that names the same method. */
const before = (callback: OptionalHook, own: Hook | undefined): Hook | undefined =>
  hookNames(own)[0] === callback.ifPresent[0] ? own : own === undefined ? callback : { ...callback, next: own }

/** Gives a bean the calls that Spring would make. It has inherited all that it will, and `id` is its name. */
export const withLifecycle = (bean: Bean, id: string, classes: Classes | undefined): Bean => {
  const entry = instanceEntry(bean, classes)
  // What a factory method returns shows only once it has run, and may be a subclass of its declared type.
  const isOpen = !!(bean.factory || bean.method) || !entry
  const isDisposable =
    entry?.disposableBean ?? (entry?.factoryBean || entry?.declared?.instance?.is?.includes('DisposableBean'))
  if (!isOpen && !isDisposable && !hasAny(entry, CALLBACKS)) return bean

  const isGiven = (name: string): boolean => bean.properties.some((property) => property.name === name)
  const mayHave = (method: string): boolean =>
    hasAny(entry, [method]) ||
    (isOpen && Object.keys(classes ?? {}).some((name) => hasAny(entryFor(name, classes), [method])))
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
      ? before({ ifPresent: ['destroy'], ...(isOpen && !isDisposable && { besides: CALLBACKS }) }, bean.destroy)
      : bean.destroy
  return {
    ...bean,
    properties: [...bean.properties, ...(isAlone ? [{ name: 'beanName', value: name, set: setNameAlone }] : aware)],
    ...(init !== undefined && { init }),
    ...(destroy !== undefined && { destroy }),
  }
}

/** Warnings for callbacks that a class holds in fields, where nothing looks for them. */
export const callbacksInFields = (type: unknown, { classSourceOf }: Code): BeanError[] => {
  const { showsType, methods } = classSourceOf(type)
  return CALLBACKS.filter((name) => showsType(name) && !methods.has(name)).map((name) =>
    invalid(`${name} is a field, so it is not called`, { hint: 'Make it a method.' }),
  )
}
