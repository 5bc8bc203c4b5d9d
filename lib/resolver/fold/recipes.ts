// Runs a recipe on the values of a bean's inputs.

import { isEither, isFunction, isPromise, kindOf } from '../../definitions/data.js'
import type { Class } from '../../definitions/records.js'
import { blame } from '../../errors/errors.js'
import { raise } from '../../errors/raise.js'
import { membersOf, methodOf, noMethod } from '../language/members.js'
import type { Instantiation, RunOptions } from '../language/processors.js'
import type { Make } from '../language/terms.js'

export type Create = (values: unknown[]) => unknown
export type Constructor = new (...args: unknown[]) => unknown
export type Factory = (...args: unknown[]) => unknown

// Spelling the arguments out is several times faster than a spread.
const constructing =
  (Type: Constructor): Create =>
  (args) => {
    if (args.length === 1) return new Type(args[0])
    if (args.length === 2) return new Type(args[0], args[1])
    return args.length === 3 ? new Type(args[0], args[1], args[2]) : new Type(...args)
  }

const applying =
  (call: Factory): Create =>
  (args) => {
    if (args.length === 1) return call(args[0])
    if (args.length === 2) return call(args[0], args[1])
    return args.length === 3 ? call(args[0], args[1], args[2]) : call(...args)
  }

const callingEither =
  (callee: unknown): Create =>
  (args) => {
    try {
      return (callee as Factory)(...args)
    } catch (cause) {
      // A class refuses a call before any of its code has run.
      if (!(cause instanceof TypeError && /^(class constructor|cannot call a class).*\bnew\b/i.test(cause.message)))
        throw cause
      return new (callee as Constructor)(...args)
    }
  }

const calling = ({ recipe, label }: Make): Create => {
  switch (recipe._tag) {
    case 'New':
      return constructing(recipe.callee as unknown as Constructor)
    case 'Call':
      return recipe.self
        ? (args) => (recipe.callee as Factory).apply(recipe.self, args)
        : applying(recipe.callee as Factory)
    case 'CallOrNew':
      return callingEither(recipe.callee)
    case 'Method':
      return ([holder, ...args]) => {
        const method = methodOf(holder, recipe.method)
        if (method) return method.apply(holder, args)
        return raise([blame(noMethod('factory', label?.shownMethod ?? recipe.method, membersOf(holder)), recipe.need)])
      }
  }
}

const inPositions =
  (create: Create, positions: ReadonlyArray<number>): Create =>
  (values) =>
    create(values.map((_, index) => values[positions.indexOf(index)]))

const through =
  (create: Create, instantiate: (request: Instantiation) => unknown, { recipe }: Make, id: string): Create =>
  (values) => {
    const holders = values.slice(0, recipe._tag === 'Method' ? 1 : 0)
    const args = values.slice(holders.length)
    const type = recipe._tag === 'New' || recipe._tag === 'CallOrNew' ? (recipe.callee as unknown as Class) : undefined
    return instantiate({ id, class: type, args, create: (others = args) => create([...holders, ...others]) })
  }

const recipeFor = (result: unknown): string => {
  if (isPromise(result))
    return 'a promise: use asyncFactory, or in a file `async` alone. If the factory is a TaskEither itself, write () => it'
  if (isFunction(result)) return 'a function: use taskEitherFactory, or in a file `async` and `either`'
  if (isEither(result)) return 'an Either: use eitherFactory, or in a file `either` alone'
  return kindOf(result)
}

/** What to throw if a factory does not give what its recipe says. */
export const wrongResult = (wanted: string, result: unknown): Error => {
  if (isPromise(result)) result.catch(() => {})
  return new Error(`the factory did not give ${wanted}, but ${recipeFor(result)}`)
}

const running =
  (create: Create): Create =>
  (args) => {
    const effect = create(args)
    if (isFunction(effect)) return effect()
    throw wrongResult('a TaskEither', effect)
  }

const between =
  (create: Create, from: number, to: number): Create =>
  (values) =>
    create(values.slice(from, to))

/** The function that runs a bean's recipe, with only the wrappers that the bean needs. It awaits nothing. */
export const creatorOf = (term: Make, id: string, { instantiate }: RunOptions): Create => {
  const { firstArgument, firstProperty, positions } = term
  const plain = calling(term)
  const placed = positions ? inPositions(plain, positions) : plain
  const create = instantiate ? through(placed, instantiate, term, id) : placed
  const run = term.result === 'taskEither' ? running(create) : create
  return firstArgument || firstProperty < term.inputs.length ? between(run, firstArgument, firstProperty) : run
}
