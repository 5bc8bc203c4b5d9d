import { isFunction } from '../../definitions/data.js'

/** A view of a runtime's object with one member replaced. Native methods accept only the real object as `this`. */
export const withMember = <T extends object>(original: T, name: string, replacement: unknown): T =>
  new Proxy(original, {
    get: (target, key) => {
      if (key === name) return replacement
      const member: unknown = Reflect.get(target, key)
      return isFunction(member) && key !== 'constructor' && !Object.hasOwn(target, key) ? member.bind(target) : member
    },
  })
