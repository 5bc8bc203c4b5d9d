import { type BeanError, blame, type Need } from '../../errors/errors.js'
import type { Term } from '../language/terms.js'

/** Stands where something could not be defined. */
export const faultOf = (errors: ReadonlyArray<BeanError>, need: Need): Term => ({
  _tag: 'Fault',
  need,
  faults: errors.map((error) => blame(error, need)),
})

/** The term, with these faults before its own. */
export const withFaults = (term: Term, errors: ReadonlyArray<BeanError>): Term =>
  errors.length
    ? { ...term, faults: [...errors.map((error) => blame(error, term.need)), ...(term.faults ?? [])] }
    : term

/** Whether a transformer that failed might have cured this, by filling a placeholder. */
export const awaitsSetting = (error: BeanError): boolean =>
  error._tag === 'UnresolvedPlaceholder' ||
  (error._tag === 'MissingBean' && error.id.includes('${')) ||
  (error._tag === 'UnknownClass' && error.name.includes('${'))
