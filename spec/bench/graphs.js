// The applications that every contender wires: beans as { id, lifetime, needs, recipe }, dependencies first. A recipe is
// a `class`, a `factory` of the needs in order, or a factory of one `object` that holds them by id.
export const range = (count) => Array.from({ length: count }, (_, i) => i)

/** A binary tree with its root last. `more` says what else the bean at each place has. */
const tree = (prefix, count, lifetime, more = () => {}) =>
  range(count)
    .reverse()
    .map((i) => ({
      id: `${prefix}${i}`,
      lifetime,
      recipe: 'class',
      needs: 2 * i + 1 < count ? [`${prefix}${2 * i + 1}`, `${prefix}${2 * i + 2}`] : [],
      ...more(i),
    }))

const singletons = (count) =>
  range(count).map((i) => ({
    id: `s${i}`,
    lifetime: 'singleton',
    recipe: 'class',
    needs: i < 2 ? [] : [...new Set([`s${i >> 1}`, `s${Math.floor(i / 3)}`])],
  }))

const RECIPES = ['class', 'factory', 'object']

export const GRAPHS = {
  singletons: singletons(64),
  prototypes: tree('p', 31, 'prototype'),
  // A leaf needs nothing, so it has no object to take.
  mixed: tree('p', 31, 'prototype', (i) => ({ recipe: RECIPES[i % (i < 15 ? 3 : 2)], hasInit: i % 8 === 0 })),
  request: [
    ...singletons(4),
    ...tree('r', 7, 'scoped', (i) => ({
      recipe: RECIPES[i % 3],
      ...(i >= 3 && { needs: [`s${i - 3}`] }),
      ...((i === 0 || i === 3) && { hasInit: true, hasDispose: true }),
    })),
  ],
  cold: singletons(1000),
}

/** How often the beans' hooks have run, and an observer or interceptor has been called. */
export const calls = { init: 0, dispose: 0, observe: 0, intercept: 0 }

/**
 * The value of an expression, in which the keys of `names` are variables. An application has a function of its own for
 * each bean, which the engine optimises apart from the others. Closures that a loop makes would not be like that.
 */
export const written = (expression, names = {}) =>
  new Function(...Object.keys(names), `return ${expression}`)(...Object.values(names))

const sourceOf = ({ id, needs, recipe, hasInit, hasDispose }, n) => {
  const hooks = [...(hasInit ? ['init'] : []), ...(hasDispose ? ['dispose'] : [])]
  const methods = hooks.map((hook) => `${hook}() { calls.${hook}++ }`)
  const fields = needs.map((need) => `this.${need} = ${need}`).join('; ')
  return recipe === 'class'
    ? `class C${id} { constructor(${needs}) { this.n = ${n}; ${fields} } ${methods.join(' ')} }`
    : `(${recipe === 'object' ? `{ ${needs} }` : needs}) => ({ ${[`n: ${n}`, ...needs, ...methods]} })`
}

/** Gives each bean its class or factory as `make`, with parameters named after its needs. The ids become literals. */
export const withCode = (beans) =>
  written(`[${beans.map((bean, n) => `{ ...${JSON.stringify(bean)}, make: ${sourceOf(bean, n)} }`)}]`, { calls })

/** The expression that runs a bean's recipe, which is called `callee`. `use` writes a need. */
export const creation = ({ needs, recipe }, use, callee = 'make') => {
  if (recipe === 'object') return `${callee}({ ${needs.map((need) => `${need}: ${use(need)}`)} })`
  return `${recipe === 'class' ? 'new ' : ''}${callee}(${needs.map(use)})`
}

/** The function that a user writes where a container cannot run the recipe, or call `init`, by itself. */
export const adapter = (bean, parameters, use = (need) => need, names = {}) =>
  written(
    `(${parameters}) => { const ${bean.id} = ${creation(bean, use)}; ${bean.hasInit ? `${bean.id}.init();` : ''} return ${bean.id} }`,
    { ...names, make: bean.make },
  )
