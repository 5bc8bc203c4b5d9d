import type { Classes } from '../definitions/classes.js'
import type { Definitions } from '../definitions/records.js'

export const withDecorated = (definitions: Definitions, _classes: Classes | undefined): Definitions => definitions
