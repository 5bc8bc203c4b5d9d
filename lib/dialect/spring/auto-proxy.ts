// Spring's BeanNameAutoProxyCreator, on top of `intercept`.

import { textOf } from '../../definitions/checked.js'
import { isFunction, isPromise, pushTo } from '../../definitions/data.js'
import type { Bean, Definition, Injection, Property } from '../../definitions/records.js'
import { type Interceptor, type Invocation, intercept } from '../../resolver/intercept.js'
import { methodOf } from '../../resolver/language/members.js'
import { reach } from '../../resolver/language/walks.js'

/** Stands for Java's `Method`. */
export interface Method {
  readonly name: string
  getName(): string
}

/** What the `invoke` method of an interceptor is given: an `Invocation` that has Spring's getters too. */
export interface MethodInvocation extends Invocation {
  getMethod(): Method
  /** Changes to this array reach the method. */
  getArguments(): unknown[]
  getThis(): unknown
}

const ADVICE = ['invoke', 'before', 'afterReturning', 'afterThrowing']

const interceptorOf = (advice: unknown): Interceptor => {
  if (isFunction(advice)) return advice
  const [invoke, before, returned, threw] = ADVICE.map((name) => methodOf(advice, name)?.bind(advice))
  if (!(invoke ?? before ?? returned ?? threw)) throw new Error(`an interceptor needs one of ${ADVICE.join(', ')}`)
  return (invocation) => {
    const { method: name, target } = invocation
    const args = [...invocation.args]
    const method: Method = { name, getName: () => name }
    const proceed = (others: ReadonlyArray<unknown> = args): unknown => invocation.proceed(others)
    const onResult = (result: unknown): unknown => {
      returned?.(result, method, args, target)
      return result
    }
    const onError = (error: unknown): never => {
      threw?.(...(threw.length > 1 ? [method, args, target] : []), error)
      throw error
    }
    if (invoke)
      return invoke({
        ...invocation,
        proceed,
        getMethod: () => method,
        getArguments: () => args,
        getThis: () => target,
      })
    before?.(method, args, target)
    let result: unknown
    try {
      result = proceed()
    } catch (error) {
      onError(error)
    }
    return isPromise(result) && (returned || threw) ? result.then(onResult, onError) : onResult(result)
  }
}

/** Puts interceptors around the beans whose names match. Spring's options for Java's kinds of proxy change nothing. */
export class BeanNameAutoProxyCreator {
  beanNames: unknown = undefined
  /** The interceptors themselves: `withProxyReferences` has made references of their names. */
  interceptorNames: Iterable<unknown> = []
  aliases = new Map<string, string[]>()
  order = Number.MAX_VALUE
  proxyTargetClass = false
  optimize = false
  opaque = false
  frozen = false
  #patterns: string[] = []
  #interceptors: Interceptor[] = []

  afterPropertiesSet(): void {
    const names = this.beanNames ?? []
    const all = typeof names === 'string' ? names.split(',') : [...(names as Iterable<string>)]
    this.#patterns = all.map((name) => name.trim())
    this.#interceptors = [...this.interceptorNames].map(interceptorOf)
  }

  getOrder(): number {
    return this.order
  }

  postProcessAfterInitialization(bean: unknown, id: string): unknown {
    // Only a pattern that starts with & means a factory bean itself.
    const mark = methodOf(bean, 'getObject') && methodOf(bean, 'getObjectType') ? '&' : ''
    const patterns = this.#patterns.filter((pattern) => pattern.startsWith('&') === !!mark)
    const { afterInit } = intercept(patterns, ...this.#interceptors)
    const names = reach([id], (name) => this.aliases.get(name))
    return Array.from(names, (name) => afterInit?.(bean, mark + name)).find((result) => result !== bean)
  }
}

/** References to the beans that a list or a text names. A text that a setting may still change stays. */
const referencesIn = (given: Injection): Injection => {
  const { at } = given
  if (given._tag === 'IdRef') return { _tag: 'Ref', target: given.target, at }
  const isSettled = given._tag === 'Text' && (given.filled || !/\W\{/.test(textOf(given)))
  const items = 'items' in given ? given.items.map(referencesIn) : undefined
  if (items) return { ...given, items: items.flatMap((item) => ('items' in item ? item.items : item)) } as Injection
  if (!isSettled) return given
  const names = textOf(given).split(',')
  return { _tag: 'List', items: names.map((name) => ({ _tag: 'Ref', target: name.trim(), at })), at }
}

/** Makes references of a proxy creator's interceptor names, so that `plan` checks them, and passes it all aliases. */
export const withProxyReferences = (bean: Bean, byId: ReadonlyMap<string, Definition>): Bean => {
  const aliases = new Map<unknown, Injection[]>()
  for (const { id, bean: alias } of byId.values())
    if (alias._tag === 'Ref' && !alias.lazy) pushTo(aliases, alias.target, { _tag: 'Value', value: id })
  const entries = Array.from(
    aliases,
    ([value, items]) =>
      [
        { _tag: 'Value', value },
        { _tag: 'List', items },
      ] as const,
  )
  const properties = bean.properties.flatMap((property): Property[] => {
    const { name, value } = property
    if (name !== 'interceptorNames') return name === 'aliases' ? [] : [property]
    const shared = value._tag === 'Ref' ? byId.get(value.target as string)?.bean : undefined
    return [{ ...property, value: referencesIn(shared && 'items' in shared ? shared : value) }]
  })
  return { ...bean, properties: [...properties, { name: 'aliases', value: { _tag: 'Map', entries } }] }
}
