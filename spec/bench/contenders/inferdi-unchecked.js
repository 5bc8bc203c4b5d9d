import { wire as wireWith } from './inferdi.js'

export const wire = (beans) => wireWith(beans, { options: { strict: false } })
