import { NONE } from '../../definitions/data.js'
import type { Bean } from '../../definitions/records.js'
import { type BeanError, blame, type Need } from '../../errors/errors.js'
import type { Term } from '../language/terms.js'

/** Stands where something could not be defined. */
export const faultOf = (errors: ReadonlyArray<BeanError>, need: Need): Term => ({
  _tag: 'Fault',
  need,
  faults: errors.map((error) => blame(error, need)),
})

/** An input that only holds these faults, or no input if there are none. */
export const faultsAsInputs = (faults: ReadonlyArray<BeanError>, need: Need): ReadonlyArray<Term> =>
  faults.length ? [faultOf(faults, need)] : NONE

/** The need, pointing at one key of the bean if a file says where that key stands. */
export const placed = ({ places }: Bean, need: Need, key: string): Need =>
  places?.[key] ? { ...need, at: places[key] } : need

/** The term, with these faults before its own. */
export const withFaults = (term: Term, errors: ReadonlyArray<BeanError>): Term =>
  errors.length
    ? { ...term, faults: [...errors.map((error) => blame(error, term.need)), ...(term.faults ?? [])] }
    : term

/** True if filling a placeholder might have cured this error. After a transformer has failed, it is not reported. */
export const awaitsSetting = (error: BeanError): boolean =>
  error._tag === 'UnresolvedPlaceholder' ||
  (error._tag === 'MissingBean' && error.id.includes('${')) ||
  (error._tag === 'UnknownClass' && error.name.includes('${'))
