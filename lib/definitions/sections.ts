import type { Setting } from './records.js'

/** The settings below a prefix, as far as they have been collected. */
export interface Section {
  readonly settings?: ReadonlyArray<Setting>
}
