// Everything that can go wrong, as plain data with a tag. The other files of this floor gather errors, match on them
// and put them into words.

import type { ReadonlyNonEmptyArray } from 'fp-ts/lib/ReadonlyNonEmptyArray.js'

/** A place in a file. Lines and columns count from 1. */
export interface Position {
  readonly file: string
  readonly line?: number
  readonly column?: number
}

/** A bean that asks for something, and the slot it asks through, such as `argument 1` or `property db`. */
export interface Need {
  readonly id: string
  readonly via: string
  readonly at?: Position | undefined
}

interface Fault<Tag> {
  readonly _tag: Tag
  readonly at?: Position | undefined
  /** The nearest valid name. */
  readonly suggestion?: string | undefined
  /** What to do about it. */
  readonly hint?: string | undefined
}

interface Needed<Tag> extends Fault<Tag> {
  readonly neededBy: ReadonlyArray<Need>
}

interface Thrown<Tag> extends Fault<Tag> {
  readonly id: string
  /** What was thrown, untouched. */
  readonly cause: unknown
  /** The cause in words, with the values of settings masked. */
  readonly message: string
  /** The user's stack frames, an `AggregateError`'s members and further causes, masked like `message`. */
  readonly trace?: ReadonlyArray<string> | undefined
  /** The beans that refer to this one. */
  readonly usedBy?: ReadonlyArray<Need> | undefined
}

type Names = ReadonlyArray<string>

/** Everything that can go wrong, as a union on `_tag`. */
export type BeanError =
  | (Fault<'InvalidConfig'> & { readonly message: string; readonly id?: string | undefined })
  | (Fault<'DuplicateBean'> & { readonly id: string; readonly places: ReadonlyArray<Position> })
  | (Needed<'MissingBean'> & { readonly id: string; readonly byClass?: boolean })
  | (Needed<'AmbiguousBean'> & { readonly id: string; readonly candidates: Names })
  | (Fault<'Cycle'> & { readonly path: Names })
  | (Needed<'UnknownClass'> & { readonly name: string })
  | (Fault<'UnknownProperty'> & { readonly id: string; readonly property: string })
  | (Needed<'TypeMismatch'> & {
      readonly expected: string
      /** The setting's text is empty. */
      readonly empty?: boolean | undefined
      /** The type that was given, where that is known. */
      readonly actual?: string | undefined
      /** The bean that has the wrong type, if the mismatch is a bean's. */
      readonly id?: string | undefined
      /** The setting that has the wrong type, if the mismatch is a setting's. `source` supplied the setting. */
      readonly key?: string | undefined
      readonly source?: string | undefined
    })
  | (Needed<'UnresolvedPlaceholder'> & { readonly key: string })
  | (Needed<'CircularPlaceholder'> & { readonly path: Names })
  | (Fault<'ScopeMismatch'> & { readonly path: Names })
  | (Fault<'AsyncBean'> & { readonly id: string })
  | Thrown<'CreationFailed'>
  | Thrown<'DestroyFailed'>
  | (Fault<'ResourceUnreadable'> & { readonly location: string; readonly message: string })
  | (Fault<'LimitExceeded'> & {
      readonly limit: number
      readonly message: string
      readonly id?: string | undefined
      /** After a time-out: the beans that had not finished. */
      readonly pending?: Names
    })
  | (Fault<'Closed'> & { readonly id?: string | undefined })

/** Every error found, one for each cause. */
export type Errors = ReadonlyNonEmptyArray<BeanError>

export type ErrorOf<Tag extends BeanError['_tag']> = Extract<BeanError, { readonly _tag: Tag }>

export const invalid = (message: string, details?: Partial<ErrorOf<'InvalidConfig'>>): BeanError => ({
  _tag: 'InvalidConfig',
  message,
  ...details,
})

export const exceeded = (limit: number, message: string, details?: Partial<ErrorOf<'LimitExceeded'>>): BeanError => ({
  _tag: 'LimitExceeded',
  limit,
  message,
  ...details,
})

/** The error for a factory that gives a promise which nobody would await. */
export const undeclaredPromise = ({ id, at }: Pick<Need, 'id' | 'at'>): BeanError => ({
  _tag: 'AsyncBean',
  id,
  at,
  hint: 'Its factory returns a promise but is not declared async: add `async: true`, and use start.',
})

export const LAZY_CANNOT_WAIT = 'A lazy reference cannot wait unless it says `async: true`, and then gives a promise.'

/** Adds the bean, slot and position of `need` to an error that lacks them. */
export const blame = (error: BeanError, need: Need): BeanError => {
  const at = error.at ?? need.at
  if ('neededBy' in error) return { ...error, at, neededBy: error.neededBy.length ? error.neededBy : [need] }
  if ((error._tag !== 'InvalidConfig' && error._tag !== 'LimitExceeded') || error.id !== undefined)
    return { ...error, at }
  return { ...error, at, id: need.id, message: need.via ? `${need.via}: ${error.message}` : error.message }
}
