import type { BeanError, ErrorOf, Need, Position } from './errors.js'

const LISTED = 10

export const quote = (name: string): string => JSON.stringify(name)

export const showPosition = ({ file, line, column }: Position): string =>
  [file, line, column].filter((part) => part !== undefined).join(':')

/** `a`, `a and b`, `a, b and c`; a long list ends in a count. */
export const listed = (items: ReadonlyArray<string>): string => {
  const shown = items.length > LISTED ? [...items.slice(0, LISTED), `${items.length - LISTED} more`] : items
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join()
}

const showNeed = ({ id, via }: Need): string => quote(id) + (via && ` (${via})`)

const inBean = (id: string | undefined): string => (id === undefined ? '' : `in ${quote(id)}, `)

/** What happened, and the advice that holds unless the error brings its own. */
const explain = (error: BeanError): readonly [summary: string, advice?: string] => {
  switch (error._tag) {
    case 'InvalidConfig':
    case 'LimitExceeded':
      return [inBean(error.id) + error.message]
    case 'DuplicateBean':
      return [`${quote(error.id)} is defined more than once`, `Defined in ${listed(error.places.map(showPosition))}.`]
    case 'MissingBean':
      return [error.byClass ? `no bean is of class ${error.id}` : `no bean is named ${quote(error.id)}`]
    case 'AmbiguousBean':
      return [
        `${listed(error.candidates.map(quote))} are each of class ${error.id}`,
        'Mark exactly one as primary, or refer to one by id.',
      ]
    case 'Cycle':
      return [error.path.join(' -> '), 'Make one of these references lazy, or move what they share into a new bean.']
    case 'UnknownClass':
      return [`${quote(error.name)} is not in classes`]
    case 'UnknownProperty':
      return [`${quote(error.id)} has no property ${quote(error.property)}`]
    case 'TypeMismatch': {
      const { id, key, source } = error
      const setting = key === undefined ? 'the value' : `the setting ${quote(key)} from ${source}`
      const fault = `${error.empty ? 'is empty, but must be' : 'is not'} a valid ${error.expected}`
      return [
        `${id === undefined ? setting : quote(id)} ${fault}${error.actual ? `: its type is ${error.actual}` : ''}`,
      ]
    }
    case 'UnresolvedPlaceholder':
      return [`no source has the setting ${quote(error.key)}`]
    case 'CircularPlaceholder':
      return [`settings refer to each other: ${error.path.join(' -> ')}`]
    case 'ScopeMismatch':
      return [
        `${error.path.join(' -> ')} needs a scope`,
        'A singleton outlives every scope: make it scoped, or let it open scopes through the context.\nIn Node, fromScope gives it the bean of the current scope.',
      ]
    case 'AsyncBean':
      return [`${quote(error.id)} has to be awaited`, 'Use start in place of resolve, and getAsync in place of get.']
    case 'CreationFailed':
      return [`${quote(error.id)} failed to start: ${error.message}`]
    case 'DestroyFailed':
      return [`${quote(error.id)} failed to stop: ${error.message}`]
    case 'ResourceUnreadable':
      return [`cannot read ${error.location}: ${error.message}`]
    case 'Closed':
      return [error.id === undefined ? 'the context is closed' : `${quote(error.id)} is stopped or its context closed`]
  }
}

/** One error as lines of text, without a number or indentation. */
export const describe = (error: BeanError): ReadonlyArray<string> => {
  const [summary, advice] = explain(error)
  const needs = 'neededBy' in error ? error.neededBy : ('usedBy' in error && error.usedBy) || []
  return [
    `${error.at ? `${showPosition(error.at)} ` : ''}${error._tag}: ${summary}${/[.?!]$/.test(summary) ? '' : '.'}`,
    ...(('trace' in error && error.trace) || []),
    needs.length > 0 && `Needed by ${listed(needs.map(showNeed))}.`,
    error.suggestion !== undefined && `Did you mean ${quote(error.suggestion)}?`,
    error.hint ?? advice,
  ].flatMap((line) => (line ? line.split('\n') : []))
}

/** A key that all errors from one mistake share, or `undefined` if the error is always reported alone. */
const mistakeOf = (error: BeanError): unknown => {
  switch (error._tag) {
    case 'ScopeMismatch':
      return error.hint === undefined ? error.path.at(-1) : undefined
    case 'TypeMismatch':
      return error.id === undefined ? undefined : [error.id, error.expected, error.hint]
    case 'InvalidConfig':
      return error.at?.line && error.id !== undefined ? [error.at, error.message] : undefined
    case 'UnknownProperty':
      return error.at?.line ? [error.at, error.property] : undefined
    default:
      return undefined
  }
}

const captiveOf = ({ path, at }: ErrorOf<'ScopeMismatch'>): Need => {
  const through = path.length > 2 ? `through ${path.slice(1, -1).join(' -> ')}` : []
  return { id: path[0] as string, via: [through, at ? showPosition(at) : []].flat().join(', ') }
}

const asOneError = (group: ReadonlyArray<BeanError>): BeanError => {
  const [first, ...others] = group as [BeanError, ...BeanError[]]
  if (!others.length) return first
  if (first._tag === 'TypeMismatch')
    return { ...first, neededBy: (group as Array<typeof first>).flatMap(({ neededBy }) => neededBy) }
  if (first._tag === 'ScopeMismatch') {
    const usedBy = (group as Array<typeof first>).map(captiveOf)
    return { _tag: first._tag, path: first.path.slice(-1), ...{ usedBy } }
  }
  const ids = (others as Array<ErrorOf<'UnknownProperty'>>).map(({ id }) => quote(id))
  return { ...first, hint: [`The same holds for ${listed(ids)}.`, first.hint ?? []].flat().join('\n') }
}

/** Joins the errors that one mistake caused in several beans, so that a report shows the mistake once. */
export const byMistake = (errors: ReadonlyArray<BeanError>): BeanError[] => {
  const groups = new Map<unknown, BeanError[]>()
  for (const [index, error] of errors.entries()) {
    const mistake = mistakeOf(error)
    const key = mistake === undefined ? index : error._tag + JSON.stringify(mistake)
    groups.get(key)?.push(error) ?? groups.set(key, [error])
  }
  return Array.from(groups.values(), asOneError)
}

/** Numbers the entries under a count, each entry being the lines of one problem. */
export const numbered = (
  entries: ReadonlyArray<ReadonlyArray<string>>,
  noun: 'problem' | 'warning' = 'problem',
): string =>
  [
    `${entries.length} ${noun}${entries.length === 1 ? '' : 's'}`,
    ...entries.map((lines, index) => {
      const number = `${index + 1}. `
      return number + lines.join(`\n${' '.repeat(number.length)}`)
    }),
  ].join('\n\n')

/** The errors as numbered plain text: place, cause, who needed it and what to do. */
export const report = (errors: ReadonlyArray<BeanError>): string => {
  try {
    return numbered(byMistake(errors).map(describe))
  } catch {
    return 'report takes the errors of a Left'
  }
}

/** Like `report`, under a heading that counts warnings. */
export const reportWarnings = (warnings: ReadonlyArray<BeanError>): string =>
  numbered(byMistake(warnings).map(describe), 'warning')
