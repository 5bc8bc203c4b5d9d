import type { Open } from './typed.js'

// How a fault gets into the compiler's error: the argument must have a property whose name is the fault's sentence. The
// compiler names a missing property before anything else, so the sentence comes first, and the types follow it.

/** The fault of a wrong type. Any other fault is just its sentence. */
export interface Mismatch<Problem, Expected, Got> {
  problem: Problem
  expected: Expected
  got: Got
}

/** The members of `Expected` that `Got` lacks, or has with a wrong type. */
type Differing<Expected, Got> = {
  [K in keyof Expected]-?: Got extends Pick<Expected, K>
    ? never
    : K extends keyof Got
      ? K
      : undefined extends Expected[K]
        ? never
        : K
}[keyof Expected]

/** The members `Keys` of `T`, spelt out. A class or an interface is no `Open`, and keeps its name. */
type Brief<T, Keys> = [Keys] extends [never] ? T : T extends Open ? { [K in keyof T & Keys]: T[K] } : T

/** The members in which two unnamed types differ. The compiler would truncate the whole types in its message. */
type Telling<Expected, Got> = [Expected, Got] extends [Open, object]
  ? string extends keyof Expected
    ? never
    : Differing<Expected, Got>
  : never

/** For each fault, a function whose parameter spells the fault out. A conditional type prints without an alias. */
type Taker<F> =
  F extends Mismatch<infer Sentence extends string, infer E, infer G>
    ? (fault: { [_ in Sentence]: { expected: Brief<E, Telling<E, G>>; got: Brief<G, Telling<E, G>> } }) => void
    : F extends string
      ? (fault: { [_ in F]: never }) => void
      : never

/** `Good` if there are no faults, and else a type that no argument has. */
export type Unless<Found, Good> = [Found] extends [never]
  ? Good
  : Taker<Found> extends (faults: infer All) => void
    ? All
    : never
