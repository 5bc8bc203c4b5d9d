import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import { addCompiler } from '../package/installed.js'
import { folder, node, ROOT, TSX } from '../support.js'

export const COMPILERS = ['typescript-5', 'typescript']

const PATHS = JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8')).compilerOptions.paths

export const OPTIONS = {
  strict: true,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable', 'esnext.decorators'],
  types: [],
  skipLibCheck: true,
  noEmit: true,
  paths: Object.fromEntries(Object.entries<string[]>(PATHS).map(([name, [path]]) => [name, [join(ROOT, path)]])),
}

/** The command as one file, which starts much sooner than its sources do. */
const bundled = () => {
  const home = folder({})
  symlinkSync(join(ROOT, 'node_modules'), join(home, 'node_modules'))
  const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))
  const outfile = join(home, 'cli.mjs')
  buildSync({
    entryPoints: [join(ROOT, 'lib/tools/cli/main.ts')],
    bundle: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    mainFields: ['module', 'main'],
    platform: 'node',
    format: 'esm',
    outfile,
  })
  return outfile
}
let command

/** Runs the command. Only a module of classes needs tsx. */
export const beanfoldIn = (cwd, args, env = {}) => {
  command ??= bundled()
  return node([...(args.includes('--classes') ? TSX : []), command, ...args], { cwd, env }).done
}

/** A project with one of the compilers installed as `typescript`. `sample` is a folder of `data`, copied to `src`. */
export const project = (files, { compiler = 'typescript', sample = '', options = {} } = {}) => {
  const all = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...OPTIONS, ...options } }),
    ...files,
  }
  const cwd = folder(Object.fromEntries(Object.entries(all).filter(([, text]) => text !== undefined)))
  if (sample) cpSync(join(ROOT, 'spec/dialect/data', sample), join(cwd, 'src'), { recursive: true })
  mkdirSync(join(cwd, 'node_modules'), { recursive: true })
  symlinkSync(join(ROOT, 'node_modules/@types'), join(cwd, 'node_modules/@types'))
  symlinkSync(join(ROOT, 'node_modules/fp-ts'), join(cwd, 'node_modules/fp-ts'))
  if (compiler) addCompiler(cwd, compiler)
  const env = { NODE_PATH: undefined, TSX_TSCONFIG_PATH: undefined }
  return {
    cwd,
    beanfold: (line) => beanfoldIn(cwd, line.split(' '), env),
    tsc: (...args) => node([join(cwd, 'node_modules/typescript/bin/tsc'), '--pretty', 'false', ...args], { cwd }).done,
    read: (path = 'src/classes.generated.ts') => readFileSync(join(cwd, path), 'utf8'),
    load: (path = 'src/classes.generated.ts') => import(pathToFileURL(join(cwd, path)).href),
  }
}
