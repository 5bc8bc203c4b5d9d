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

/** Seven scoped beans over four singletons. Two of them have an `init`, and the method that `disposer` names. */
const request = ({ disposer = 'method', supplies = false }) => [
  ...singletons(4),
  ...(supplies ? [{ id: 'user', lifetime: 'supplied', recipe: 'class', needs: [] }] : []),
  ...tree('r', 7, 'scoped', (i) => ({
    recipe: RECIPES[i % 3],
    ...(i >= 3 && { needs: [`s${i - 3}`, ...(supplies && i === 6 ? ['user'] : [])] }),
    ...((i === 0 || i === 3) && { hasInit: true, disposer }),
  })),
]

/** Each is given the way of writing the scenario. */
export const GRAPHS = {
  get: () => singletons(64),
  tree: () => tree('p', 31, 'prototype'),
  mixed: () => tree('p', 31, 'prototype', (i) => ({ recipe: RECIPES[i % 3], hasInit: i % 8 === 0 })),
  request,
  cold: () => singletons(1000),
  start: () => singletons(200),
}

/** How often the beans' hooks have run, and an observer or interceptor has been called. */
export const calls = { init: 0, dispose: 0, observe: 0, intercept: 0 }

/**
 * The value of an expression, in which the keys of `names` are variables. An application has a function of its own for
 * each bean, which the engine optimises apart from the others. Closures that a loop makes would not be like that.
 */
export const written = (expression, names = {}) =>
  new Function(...Object.keys(names), `return ${expression}`)(...Object.values(names))

const DISPOSERS = {
  method: 'dispose() { calls.dispose++ }',
  symbol: '[Symbol.dispose]() { calls.dispose++ }',
  asyncSymbol: 'async [Symbol.asyncDispose]() { calls.dispose++ }',
  task: "dispose() { return async () => ({ _tag: 'Right', right: calls.dispose++ }) }",
}

/** What a peer that takes a function for disposal is given. */
export const DISPOSE = {
  method: (made) => made.dispose(),
  symbol: (made) => made[Symbol.dispose](),
  asyncSymbol: (made) => made[Symbol.asyncDispose](),
}

/** The class or factory of the bean at place `n`. With `typeOf`, which names a bean's type, it is TypeScript. */
export const sourceOf = ({ id, needs, recipe, hasInit, disposer }, n, typeOf) => {
  const methods = [...(hasInit ? ['init() { calls.init++ }'] : []), ...(disposer ? [DISPOSERS[disposer]] : [])]
  const parameters = typeOf ? needs.map((need) => `${need}: ${typeOf(need)}`) : needs
  if (recipe === 'class') {
    const declared = typeOf ? ['n: number', ...parameters].map((field) => `declare ${field}; `).join('') : ''
    const fields = needs.map((need) => `this.${need} = ${need}`).join('; ')
    return `class C${id} { ${declared}constructor(${parameters}) { this.n = ${n}; ${fields} } ${methods.join(' ')} }`
  }
  const object = `{ ${needs} }${typeOf ? `: { ${parameters} }` : ''}`
  return `(${recipe === 'object' ? object : parameters}) => ({ ${[`n: ${n}`, ...needs, ...methods]} })`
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
