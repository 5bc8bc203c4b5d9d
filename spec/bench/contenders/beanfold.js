import { define, prototype, ref, resolve, scoped, singleton } from '../../../dist/esm/index.js'

const LIFETIMES = { singleton, prototype, scoped }

const unwrap = (result) => {
  if (result._tag === 'Left') throw new Error(JSON.stringify(result.left))
  return result.right
}

export const wire = (beans) => {
  const record = {}
  for (const { id, type, lifetime, needs } of beans)
    record[id] = LIFETIMES[lifetime](
      type,
      needs.map((need) => ref(need)),
    )
  const context = unwrap(resolve(define(record)))
  return { get: (id) => unwrap(context.get(id)), inScope: (id) => unwrap(unwrap(context.scope()).get(id)) }
}
