// A host ties the container to what it runs in. This one is Node: files, modules, the environment, signals and the
// current scope.

export { loadFile } from './load.js'
export { importClasses } from './modules.js'
export { run } from './run.js'
export { scan } from './scan.js'
export { fromScope, inScope } from './scope.js'
export { env, loadSource } from './sources.js'
