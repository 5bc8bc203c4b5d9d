// What the compiler knows of the effects that hooks return.

/** A `Task`, `TaskEither` or `IOEither`, or a promise of one. */
export type Effect = (() => unknown) | PromiseLike<() => unknown>

/** A method's name or a function whose result is to be run. `task` makes one. */
export interface Task<Hook> {
  readonly task: Hook
}

/** An `Either`, by its tag alone. */
type AnyEither = { readonly _tag: 'Left' | 'Right' }

/** `true` if `R` is surely an `Either` or a promise of one. */
type IsEither<R> = 0 extends 1 & R ? never : [R] extends [never] ? never : [R] extends [AnyEither] ? true : never

/** `true` if the result `R` may be a `TaskEither`, an `IOEither` or a reader of one, and else `never`. */
export type IsEffect<R> = 0 extends 1 & R
  ? never
  : R extends PromiseLike<infer A>
    ? IsEffect<A>
    : R extends (environment: never) => infer A
      ? IsEither<Awaited<A>> | (A extends () => infer B ? IsEither<Awaited<B>> : never)
      : never

/** What the hook `H`, a method's name or a function, returns for a `T`. It is `never` where that is not known. */
export type ResultOf<H, T> = (H extends keyof T ? T[H] : H) extends (...args: never) => infer R ? R : never
