// Writes out the expressions that a person would.
import { creation, written } from '../graphs.js'

export const prepare = (beans) => {
  const statements = (some) =>
    some
      .map(
        (bean) =>
          `const ${bean.id} = ${creation(bean, (need) => need, `make_${bean.id}`)}; ${bean.hasInit ? `${bean.id}.init();` : ''}`,
      )
      .join('\n')
  const shared = beans.filter(({ lifetime }) => lifetime === 'singleton')
  const fresh = beans.filter(({ lifetime }) => lifetime !== 'singleton')
  const disposals = fresh.filter(({ disposer }) => disposer).map(({ id }) => `${id}.dispose();`)
  const body = `{ ${statements(fresh)} ${disposals.reverse().join(' ')} return ${beans.at(-1).id} }`
  return `([${beans.map(({ id }) => `make_${id}`)}]) => {
    ${statements(shared)}
    const beans = new Map([${shared.map(({ id }) => `['${id}', ${id}]`)}])
    return { get: ${fresh.length ? `() => ${body}` : '(id) => beans.get(id)'}, request: async () => ${body} }
  }`
}

export const wire = (beans, { prepared }) => written(prepared)(beans.map(({ make }) => make))
