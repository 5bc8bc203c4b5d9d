// Which results are assignable to which wanted types. Asking the compiler about each pair would take quadratic time, so
// it is asked only where a result has all the members' names.
import type ts from 'typescript-5'
import { pushTo } from '../../../definitions/data.js'
import type { Member } from './members.js'
import type { Ancestry } from './names.js'

/** An object type that a parameter or a property has. */
export interface Wanted {
  readonly type: ts.Type
  readonly name: string | undefined
  readonly symbol: ts.Symbol | undefined
  readonly members: ReadonlyArray<Member>
}

/** An object type that a class or a function gives. */
export interface Result {
  readonly type: ts.Type
  readonly keys: ReadonlySet<string>
  readonly ancestry: Ancestry
  /** It may hold type parameters, so the compiler's no does not rule out that one of its instances fits. */
  readonly isGeneric: boolean
}

export interface Fits {
  /** The wanted types that are compared by the names of their members alone, each with those names. */
  readonly likes: ReadonlyMap<Wanted, string>
  /** The names and likes that a result fits, and the instances of its generic ancestors that it is. */
  readonly fits: ReadonlyMap<Result, ReadonlyArray<string>>
  readonly is: ReadonlyMap<Result, ReadonlyArray<string>>
}

/** With more than this many types on both sides that have the same names, the compiler is not asked. */
const CROWD = 32

/** What every object has is never missing. */
const required = ({ members }: Wanted): Member[] =>
  members.filter(({ name, isOptional }) => !isOptional && !(name in Object.prototype))

const likeOf = (wanted: Wanted): string => {
  const names = required(wanted).map(({ name }) => name)
  return names.length ? `{ ${names.join(', ')} }` : '{}'
}

export const fitsAmong = (
  checker: ts.TypeChecker,
  all: ReadonlyArray<Wanted>,
  results: ReadonlyArray<Result>,
): Fits => {
  const holders = new Map<string, Result[]>()
  for (const result of results) for (const key of result.keys) pushTo(holders, key, result)
  const groups = new Map<string, Wanted[]>()
  for (const wanted of all) pushTo(groups, JSON.stringify(required(wanted).map(({ key }) => key)), wanted)

  const exact = new Set(results.flatMap(({ ancestry }) => ancestry.names))
  const likes = new Map<Wanted, string>()
  const fits = new Map<Result, string[]>()
  const is = new Map<Result, string[]>()
  for (const group of groups.values()) {
    const keys = required(group[0] as Wanted).map(({ key }) => key)
    const fewest = keys.map((key) => holders.get(key) ?? []).reduce((a, b) => (b.length < a.length ? b : a), results)
    const candidates = fewest.filter((result) => keys.every((key) => result.keys.has(key)))
    const isCrowded = candidates.length > CROWD && group.filter(({ name }) => name).length > CROWD
    for (const wanted of group) {
      const { name, type, symbol, members } = wanted
      const isLike = isCrowded || !name || !members.length
      if (isLike) likes.set(wanted, likeOf(wanted))
      if (!name || (isLike && !name.includes('<'))) continue
      // A `Handler<Order>` counts as a `Handler<unknown>`, or as a `Handler<Event>` where nothing is exactly that.
      const isWide = !exact.has(name) || /\b(any|unknown)\b/.test(name)
      for (const result of candidates) {
        const { names, symbols, unbound } = result.ancestry
        const isInstance = !!symbol && (unbound.has(symbol) || (isWide && symbols.has(symbol)))
        if ((isLike && !isInstance) || names.includes(name)) continue
        const isAssignable = (!!symbol && unbound.has(symbol)) || checker.isTypeAssignableTo(result.type, type)
        if (isAssignable && isInstance) pushTo(is, result, name)
        else if (isAssignable || result.isGeneric) pushTo(fits, result, name)
      }
    }
    const like = group.map((wanted) => likes.get(wanted)).find(Boolean)
    if (like) for (const result of candidates) pushTo(fits, result, like)
  }
  return { likes, fits, is }
}
