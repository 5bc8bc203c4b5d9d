import { wire as wireWith } from './inversify.js'

export const wire = (beans) => wireWith(beans, { options: { jitless: false } })
