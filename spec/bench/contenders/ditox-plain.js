// ditox with a factory of the container written out for each bean, which is faster than its helpers.
import { adapter } from '../graphs.js'
import { wire as wireWith } from './ditox.js'

const factoryOf = (bean, tokens) =>
  adapter(bean, 'c', (need) => `c.resolve(${need})`, Object.fromEntries(bean.needs.map((need) => [need, tokens[need]])))

export const wire = (beans) => wireWith(beans, { factoryOf })
