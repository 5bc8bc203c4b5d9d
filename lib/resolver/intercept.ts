import { isFunction, isObject, patternFor } from '../definitions/data.js'
import type { Processor } from './language/processors.js'

/** A call of a bean's method, on its way through the interceptors. */
export interface Invocation {
  readonly id: string
  readonly method: string
  /** The bean itself, unwrapped. */
  readonly target: unknown
  readonly args: ReadonlyArray<unknown>
  /** Calls the next interceptor or the method, with `args` unless others are given. */
  readonly proceed: (args?: ReadonlyArray<unknown>) => unknown
}

/** Stands around a method; what it returns is the method's result. */
export type Interceptor = (invocation: Invocation) => unknown

const expressionFor = (pattern: string | RegExp): RegExp =>
  typeof pattern === 'string' ? new RegExp(`^${pattern.split('*').map(patternFor).join('.*')}$`, 's') : pattern

const wrap = (target: object, id: string, interceptors: ReadonlyArray<Interceptor>): object => {
  const wrappers = new Map<PropertyKey, readonly [method: unknown, wrapper: unknown]>()
  // A proxy of the function keeps its properties, and lets a class that the bean holds be constructed.
  const around = (key: PropertyKey, method: (...args: unknown[]) => unknown): unknown => {
    const chain = typeof key === 'string' && !(key in Object.prototype) ? interceptors : []
    const call = (depth: number, args: ReadonlyArray<unknown>): unknown => {
      const proceed = (others = args): unknown => call(depth + 1, others)
      // The method runs on the real bean, which is what `#private` fields need.
      return chain[depth]
        ? chain[depth]({ id, method: key as string, target, args, proceed })
        : Reflect.apply(method, target, args)
    }
    const apply = (_method: unknown, _this: unknown, args: unknown[]): unknown => {
      const result = call(0, args)
      return result === target ? proxy : result
    }
    return new Proxy(method, { apply })
  }
  // A proxy may not replace a frozen target's members, so the proxy's target is an empty object.
  const proxy: object = new Proxy(
    {},
    {
      get: (_, key) => {
        const member: unknown = Reflect.get(target, key)
        if (!isFunction(member) || key === 'constructor') return member
        if (wrappers.get(key)?.[0] !== member) wrappers.set(key, [member, around(key, member)])
        return wrappers.get(key)?.[1]
      },
      set: (_, key, value) => Reflect.set(target, key, value),
      has: (_, key) => key in target,
      defineProperty: (shell, key, given) =>
        Reflect.defineProperty(target, key, given) &&
        Reflect.defineProperty(shell, key, { configurable: true, ...given }),
      deleteProperty: (_, key) => Reflect.deleteProperty(target, key),
      ownKeys: () => Reflect.ownKeys(target),
      getPrototypeOf: () => Object.getPrototypeOf(target),
      getOwnPropertyDescriptor: (shell, key) => {
        const found = Reflect.getOwnPropertyDescriptor(target, key)
        return found && { ...found, configurable: Reflect.getOwnPropertyDescriptor(shell, key)?.configurable ?? true }
      },
    },
  )
  return proxy
}

/**
 * A processor that puts interceptors around the methods of beans whose id matches a pattern, where `*` stands for any
 * text. The first interceptor is the outermost. A bean's calls to itself are not intercepted.
 */
export const intercept = (
  patterns: string | RegExp | ReadonlyArray<string | RegExp>,
  ...interceptors: ReadonlyArray<Interceptor>
): Processor => {
  // Cached, since every scope asks about the same ids.
  const answers = new Map<string, boolean>()
  const matches = (id: string): boolean => {
    let answer = answers.get(id)
    if (answer === undefined) {
      answer = [patterns].flat().some((pattern) => id.search(expressionFor(pattern)) >= 0)
      answers.set(id, answer)
    }
    return answer
  }
  return {
    afterInit: (bean, id) =>
      isObject(bean) && !Array.isArray(bean) && matches(id) ? wrap(bean, id, interceptors) : bean,
  }
}
