// Describes what foreign code threw. A thrown value may be anything, and reading it may throw again.

const FRAMES = 5
const CAUSES = 10

type Thrown = Readonly<Record<string, unknown>>

const isThrownObject = (value: unknown): value is Thrown => typeof value === 'object' && value !== null

interface IoTsStep {
  readonly key: string
  readonly type: { readonly name: string; readonly _tag?: string }
}

/** The members of a union or an intersection have their index as a key, which is no part of the path. */
const ioTsFault = (context: ReadonlyArray<IoTsStep>): string => {
  const isBranch = (index: number): boolean => /^(Union|Intersection)Type$/.test(`${context[index - 1]?.type._tag}`)
  const keys = context.flatMap(({ key }, index) => (key && !isBranch(index) ? key : []))
  const last = context.findLastIndex((_, index) => !isBranch(index) || context[index - 1]?.type._tag !== 'UnionType')
  return `${keys.join('.') || 'the value'} is not a valid ${context[last]?.type.name}`
}

const standardFault = ({ path, expected }: Thrown): string => {
  const keys = Array.from((path ?? []) as Iterable<unknown>, (step) => String(isThrownObject(step) ? step.key : step))
  return `${keys.join('.') || 'the value'} is not ${typeof expected === 'string' ? `as expected (${expected})` : 'valid'}`
}

const isIssue = (value: unknown): value is Thrown =>
  isThrownObject(value) &&
  (Array.isArray(value.context) || ('message' in value && ('path' in value || 'input' in value)))

/** Describes a schema's faults by path and expected type. The schema's own messages may show secret input. */
const validationFaults = (cause: unknown): string | undefined => {
  const issues = Array.isArray(cause) ? cause : isThrownObject(cause) ? cause.issues : undefined
  if (!Array.isArray(issues) || !issues.length || !issues.every(isIssue)) return undefined
  const faults = Array.from(issues, (each) =>
    Array.isArray(each.context) ? ioTsFault(each.context) : standardFault(each),
  )
  return [...new Set(faults)].join('; ')
}

/** Under `actual`, the errors of an io-ts `Decoder` hold the input. */
const withoutInput = (key: string, value: unknown): unknown => (key === 'actual' ? undefined : value)

/** The message of any thrown value. This function never throws. */
export const messageOf = (cause: unknown): string => {
  try {
    const faults = validationFaults(cause)
    if (faults) return faults
    const { message, errors } = (cause ?? {}) as Partial<AggregateError>
    if (!message && Array.isArray(errors) && errors.length) return errors.map(messageOf).join('; ')
    const isData = !message && typeof cause === 'object' && !(cause instanceof Error)
    return isData ? JSON.stringify(cause, withoutInput) : String(message || cause)
  } catch {
    return 'an unprintable value was thrown'
  }
}

/** V8 starts a frame with `at`; other engines write `name@place`. */
const FRAME = /^\s+at \S.*$|^[^\s@]*@\S+:\d+:\d+$/gm

const framesIn = ({ stack, message }: Thrown): string[] => {
  if (typeof stack !== 'string') return []
  // The stack starts with the message, whose lines may look like frames.
  const start =
    typeof message === 'string' && message && stack.includes(message) ? stack.indexOf(message) + message.length : 0
  return Array.from(stack.slice(start).match(FRAME) ?? [], (frame) => frame.trim())
}

/** The folder of this package's code, unless a bundler has put that in one file with the user's. */
const ownFolder = (): string | undefined =>
  /([^\s(@]+[\\/])(?:errors[\\/]causes\.ts|(?<=dist.(?:esm|cjs|bundler).)[\w-]+\.js)\W/.exec(
    framesIn(new Error() as never)[0] ?? '',
  )?.[1]

/** The user's own stack frames, up to the container's call. If there are none, the frame that threw. */
const framesOf = (cause: Thrown, own: string | undefined): string[] => {
  const all = framesIn(cause)
  const end = own === undefined ? -1 : all.findIndex((frame) => frame.includes(own))
  const placed = (end < 0 ? all : all.slice(0, end)).filter(
    (frame) => /:\d+:\d+\)?$/.test(frame) && !/[ (]node:/.test(frame),
  )
  const users = placed.filter((frame) => !/[\\/]node_modules[\\/]/.test(frame))
  return users.length ? users.slice(0, FRAMES) : placed.slice(0, 1)
}

const headline = (cause: unknown): string => {
  const name = isThrownObject(cause) && typeof cause.stack === 'string' ? `${cause.name}: ` : ''
  const hasOnlyMembers = isThrownObject(cause) && !cause.message && Array.isArray(cause.errors)
  return hasOnlyMembers ? `${name}${(cause.errors as unknown[]).length} errors` : name + messageOf(cause)
}

/** The errors inside an error. Those of a schema or of beanfold are left out, since the message lists them. */
const innerErrorsOf = (cause: Thrown): ReadonlyArray<unknown> => {
  if (cause.name === 'SuppressedError') return [cause.suppressed, cause.error]
  return Array.isArray(cause.errors) && cause.name !== 'BeanfoldError' && !validationFaults(cause) ? cause.errors : []
}

/** The lines that follow an error's message: its stack frames, an `AggregateError`'s members, and its causes. */
export const traceOf = (thrown: unknown, mask: (text: string) => string): string[] => {
  const own = ownFolder()
  const seen = new Set<unknown>([thrown])
  const behind = (label: string, cause: unknown): string[] => {
    if (seen.has(cause) || seen.size > CAUSES + 1) return []
    seen.add(isThrownObject(cause) ? cause : {})
    if (seen.size > CAUSES + 1) return ['There are more causes.']
    const [first, ...rest] = [...mask(headline(cause)).split('\n'), ...linesOf(cause)]
    return [`${label} ${first}`, ...rest.map((line) => `  ${line}`)]
  }
  const linesOf = (cause: unknown): string[] => {
    if (!isThrownObject(cause)) return []
    // The `cause` of a VError is a method.
    const next = typeof cause.cause === 'function' ? cause.cause() : cause.cause
    return [
      ...framesOf(cause, own).map(mask),
      ...innerErrorsOf(cause).flatMap((member) => behind('Includes', member)),
      ...(next == null ? [] : behind('Caused by', next)),
    ]
  }
  try {
    const { name, stack } = isThrownObject(thrown) ? thrown : ({} as Thrown)
    return [...(typeof stack === 'string' && name !== 'Error' ? [mask(`Thrown as ${name}`)] : []), ...linesOf(thrown)]
  } catch {
    return []
  }
}
