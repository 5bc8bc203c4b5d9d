import type { BeanError, ErrorOf } from './errors.js'

type Handlers = { readonly [Tag in BeanError['_tag']]: (error: ErrorOf<Tag>) => unknown }
type Otherwise = { readonly _: (error: BeanError) => unknown }
type Returned<Handler> = Handler extends (error: never) => infer A ? A : never

/** Makes a function of one error from a handler for every tag, or for some tags and `_` for the rest. */
export const match =
  <Cases extends Handlers | (Partial<Handlers> & Otherwise)>(
    cases: Cases & Record<Exclude<keyof Cases, keyof Handlers | '_'>, never>,
  ) =>
  (error: BeanError): Returned<Cases[keyof Cases]> => {
    // The compiler cannot pair a member of the union with its own handler.
    const handlers = cases as Record<string, ((error: BeanError) => never) | undefined> | undefined
    return (handlers?.[error?._tag] ?? handlers?._)?.(error) as never
  }
