// What is measured: each scenario, the ordinary ways of writing it, and the peers that can do the same.

/** Each contender is a file of contenders/. A package with two modes has two. */
export const PACKAGES = {
  beanfold: ['beanfold'],
  InferDI: ['inferdi'],
  'InferDI, `strict: false`': ['inferdi-unchecked'],
  ditox: ['ditox', 'ditox-plain'],
  inversify: ['inversify', 'inversify-jit'],
  awilix: ['awilix'],
  tsyringe: ['tsyringe'],
  'typed-inject': ['typed-inject'],
  Nest: ['nest'],
  'by hand': ['by-hand'],
}
export const CONTENDERS = Object.values(PACKAGES).flat()

const without = (names, ...some) => names.filter((name) => !some.includes(name))

const OTHERS = without(CONTENDERS, 'beanfold', 'nest')
const CONTAINERS = without(OTHERS, 'by-hand')
const WITH_SYMBOLS = without(CONTAINERS, 'tsyringe', 'typed-inject')

// A way has `peers` if it changes their work too. If it changes only how beanfold is told, it is `like` another way.
const sources = (like) => ({
  module: { title: 'from a `defineModule`', source: 'module', like },
  yaml: { title: 'from YAML with declared types', source: 'yaml', like },
})
const getAsync = { title: '`getAsync`', isAwaited: true, peers: CONTAINERS }

/** The first way of each is the one that all peers are shown for. `unranked` peers do an easier job. */
export const SCENARIOS = {
  get: {
    title: '`get` over 64 singleton ids',
    unranked: ['ditox', 'ditox-plain'],
    ways: { define: { title: 'from `define`', peers: OTHERS }, ...sources('define'), getAsync },
  },
  tree: {
    title: 'A tree of 31 plain prototypes',
    ways: { define: { title: 'from `define`', peers: OTHERS }, ...sources('define'), getAsync },
  },
  mixed: {
    title: 'The same tree, mixed',
    ways: {
      struct: { title: '`struct`', peers: OTHERS },
      refs: { title: '`refs`', usesRefs: true, like: 'struct' },
      ...sources('struct'),
      getAsync,
    },
  },
  request: {
    title: 'A request',
    ways: {
      name: { title: 'disposal by name', peers: OTHERS },
      function: { title: 'disposal by function', disposesByFunction: true, like: 'name' },
      dispose: { title: '`Symbol.dispose`', disposer: 'symbol', peers: WITH_SYMBOLS },
      // ditox cannot wait for a disposal.
      asyncDispose: {
        title: '`Symbol.asyncDispose`',
        disposer: 'asyncSymbol',
        peers: without(WITH_SYMBOLS, 'ditox', 'ditox-plain'),
      },
      task: { title: 'disposal by `task`', disposer: 'task', like: 'asyncDispose' },
      refs: { title: '`refs`', usesRefs: true, like: 'name' },
      supplied: { title: 'a supplied value', supplies: true, peers: CONTAINERS },
      getAsync,
      inScope: { title: '`inScope`', hasCallback: true, peers: CONTAINERS },
      ...sources('name'),
      observed: { title: 'with `observe` and `intercept`', isObserved: true, peers: [] },
    },
  },
  cold: {
    title: '1,000 singletons, cold',
    // The time of ditox-plain would include the writing of its factories.
    ways: { define: { title: 'from `define`', peers: without(OTHERS, 'ditox-plain') }, ...sources('define') },
  },
  start: {
    title: 'A whole start of 200 singletons',
    ways: {
      code: { title: 'in code', peers: ['inferdi', 'inversify', 'awilix', 'nest', 'by-hand'] },
      run: { title: 'in code, with `run`', like: 'code' },
      yaml: { title: 'from YAML with declared types', source: 'yaml', like: 'code' },
    },
  },
}
