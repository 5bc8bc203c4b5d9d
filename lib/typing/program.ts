import type { IfGeneric } from './checking.js'
import type { Mismatch, Unless } from './messages.js'

// The faults of giving the beans of a context to a program as its environment.

/** The fault of the bean `K`, of which the program wants a `Wanted`. `All` has the beans that are not eager too. */
type NeedFault<K extends string, Wanted, Beans, All> = K extends keyof Beans
  ? [Beans[K]] extends [Wanted]
    ? never
    : [NonNullable<Beans[K]>] extends [Wanted]
      ? `the program needs '${K}', but that bean may be left out`
      : Mismatch<`the program is given bean '${K}' of the wrong type`, Wanted, Beans[K]>
  : undefined extends Wanted
    ? never
    : K extends keyof All
      ? `the program needs '${K}', but that bean is not built at the start`
      : `the program needs '${K}', but no bean has that id`

/** The faults of giving the eager `Beans` to a program that wants an `Env`. */
export type ProgramFaults<Env, Beans, All> = unknown extends Env
  ? never
  : [Beans] extends [Env]
    ? never
    : [Env] extends [object]
      ? { [K in keyof Env & string]: NeedFault<K, Env[K], Beans, All> }[keyof Env & string]
      : never

/** The type `Input` if no faults were `Found`, or if generic code cannot tell yet. */
export type IfSuited<Input, Found> = Unless<Found, Input> | (Input & IfGeneric<Found>)

/** Always `never`. The compiler still infers `Env` through it, from the program's first parameter. */
export type Asking<Env> = [Env] extends [unknown] ? never : (environment: Env, context: never) => unknown
