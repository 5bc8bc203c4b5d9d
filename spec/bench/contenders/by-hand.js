// Writes out the `new` expressions that a person would.
export const prepare = (beans) => {
  const byId = new Map(beans.map((bean) => [bean.id, bean]))
  const use = (id) => (byId.get(id).lifetime === 'singleton' ? id : make(byId.get(id)))
  const make = ({ id, needs }) => `new C${id}(${needs.map(use)})`
  const shared = beans.filter(({ lifetime }) => lifetime === 'singleton')
  const last = beans.at(-1)
  return `const [${beans.map(({ id }) => `C${id}`)}] = classes
    ${shared.map((bean) => `const ${bean.id} = ${make(bean)}`).join('\n')}
    const beans = new Map([${shared.map(({ id }) => `['${id}', ${id}]`)}])
    const build = () => ${use(last.id)}
    return { get: ${last.lifetime === 'singleton' ? '(id) => beans.get(id)' : 'build'}, inScope: build }`
}

export const wire = (beans, code) => new Function('classes', code)(beans.map(({ type }) => type))
