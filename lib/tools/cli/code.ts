// A module whose default export is definitions, read as a bean file is.
import { resolve } from 'node:path'
import * as E from 'fp-ts/lib/Either.js'
import { definitionsOf, isDefinitions } from '../../definitions/checked.js'
import { kindOf, tagOf } from '../../definitions/data.js'
import type { Definitions } from '../../definitions/records.js'
import { type BeanError, invalid } from '../../errors/errors.js'
import { isErrors } from '../../errors/orThrow.js'
import { quote } from '../../errors/report.js'
import type { Result } from '../../errors/result.js'
import { exists, unreadable } from '../../hosts/node/files.js'
import { type Exports, exportsOf, importFailure, importFrom } from '../../hosts/node/importing.js'
import type { Loaded } from '../../hosts/node/load.js'
import { profileStep } from '../../transformers/profiles.js'

/** Whether a file that the command is given is code. */
export const isCode = (file: string): boolean => /\.[cm]?[jt]sx?$/i.test(file)

const noDefinitions = (file: string, given: unknown, exports: Exports): BeanError => {
  const named = Object.keys(exports).find((name) => isDefinitions(exports[name]))
  const hint = named
    ? `Its export ${quote(named)} is definitions: add \`export default ${named}\`.`
    : typeof given === 'function'
      ? 'No function is called. If it is a task, write `export default await task()`.'
      : 'Write `export default define({ … })`.'
  const what = tagOf(given) === 'Plan' ? 'a plan' : kindOf(given)
  const message =
    given === undefined ? 'it has no default export' : `its default export is ${what}, and not definitions`
  return invalid(message, { at: { file }, hint })
}

const imported = async (file: string): Promise<Result<readonly [Definitions, Exports]>> => {
  if (!(await exists(file))) return E.left([unreadable(file, 'there is no such file')])
  try {
    const exports = exportsOf(await importFrom(resolve(file), 'file'))
    const given = (await exports.default) as E.Either<unknown, unknown>
    if (tagOf(given) === 'Left' && E.isLeft(given) && isErrors(given.left)) return E.left(given.left)
    const found = tagOf(given) === 'Right' && E.isRight(given) ? given.right : given
    return isDefinitions(found) ? E.right([found, exports]) : E.left([noDefinitions(file, found, exports)])
  } catch (cause) {
    const errors = (cause as { readonly errors?: unknown } | undefined)?.errors
    return E.left(isErrors(errors) ? errors : [importFailure(file, cause)])
  }
}

/** The definitions of a module under these profiles or under all, and what else it exports. `isStatic` refuses it. */
export const loadCode = async (
  file: string,
  profiles: ReadonlyArray<string> | undefined,
  isStatic: boolean,
): Promise<Loaded & { readonly exports: Exports }> => {
  const hint = 'Leave the flag out, and give the settings with --set or --properties.'
  const result: Result<readonly [Definitions, Exports]> = isStatic
    ? E.left([invalid('--static imports no code, and this file is code', { at: { file }, hint })])
    : await imported(file)
  const [definitions, exports] = E.isRight(result)
    ? result.right
    : [definitionsOf([{ _tag: 'Faults', errors: result.left }]), {}]
  return {
    definitions: profiles ? profileStep(profiles)(definitions) : definitions,
    exports,
    paths: new Set(),
    // Those that the module read itself.
    beanFiles: new Set(
      definitions.entries.flatMap((entry) => ('bean' in entry && entry.at?.line ? entry.at.file : [])),
    ),
    isPartial: E.isLeft(result),
  }
}
