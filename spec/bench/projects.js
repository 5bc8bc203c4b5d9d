// Writes a scenario's application into generated/ as a user would have it: classes in TypeScript, a bean file, the module
// that `beanfold classes` makes, and for a whole start one program for each contender.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { GRAPHS, sourceOf } from './graphs.js'
import { PROGRAMS, programOf } from './programs.js'

const HERE = dirname(fileURLToPath(import.meta.url))
const folderOf = (scenario) => join(HERE, 'generated', scenario)

const write = (path, text) => {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text)
}

const nameOf = ({ id, recipe }) => (recipe === 'class' ? `C${id}` : `make_${id}`)

const typeScriptOf = (beans) => {
  const declaration = (bean, n) => {
    const source = sourceOf(bean, n, (id) => `C${id}`)
    if (bean.recipe === 'class') return `export ${source}`
    const members = ['n: number', ...bean.needs.map((id) => `${id}: C${id}`), ...(bean.hasInit ? ['init(): void'] : [])]
    return `export interface C${bean.id} { ${members} }\nexport const ${nameOf(bean)} = ${source.replace(') =>', `): C${bean.id} =>`)}`
  }
  const counts = beans.some(({ hasInit }) => hasInit) ? "import { calls } from '../../graphs.js'\n" : ''
  return `${counts}${beans.map(declaration).join('\n')}\n`
}

const yamlOf = (beans) => {
  const linesOf = (bean) => {
    const { id, lifetime, recipe, needs, hasInit, disposer } = bean
    const args = needs.map((need) => `${recipe === 'object' ? `${need}: ` : ''}{ $ref: ${need} }`).join(', ')
    return [
      `  ${id}:`,
      `${recipe === 'class' ? 'class' : 'factory'}: ${nameOf(bean)}`,
      `args: [${recipe === 'object' ? `{ ${args} }` : args}]`,
      ...(lifetime === 'singleton' ? [] : [`scope: ${lifetime}`]),
      ...(hasInit ? ['init: init'] : []),
      ...(disposer ? ['destroy: dispose'] : []),
    ].join('\n    ')
  }
  return `beans:\n${beans.map(linesOf).join('\n')}\n`
}

const compile = async (folder, name) => {
  const { transformSync } = await import('esbuild')
  const { code } = transformSync(readFileSync(join(folder, `${name}.ts`), 'utf8'), { loader: 'ts' })
  write(join(folder, `${name}.js`), code)
}

/** The bean file and the declared types are written only if asked for, since the command takes seconds. */
export const writeProject = async (scenario, hasYaml) => {
  const folder = folderOf(scenario)
  const beans = GRAPHS[scenario]({})
  rmSync(folder, { recursive: true, force: true })
  write(join(folder, 'beans.ts'), typeScriptOf(beans))
  if (hasYaml) {
    write(join(folder, 'app.yaml'), yamlOf(beans))
    write(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "strict": true, "module": "nodenext", "types": [] } }')
    execFileSync(process.execPath, [join(HERE, '../../dist/esm/cli.js'), 'classes', '.'], { cwd: folder })
    await compile(folder, 'classes.generated')
  }
  await compile(folder, 'beans')
  if (scenario !== 'start') return
  for (const [contender, ways] of Object.entries(PROGRAMS))
    for (const [way, program] of Object.entries(ways)) write(fileURLToPath(programOf(contender, way)), program(beans))
}

export const readProject = async (scenario) => ({
  yaml: readFileSync(join(folderOf(scenario), 'app.yaml'), 'utf8'),
  classes: (await import(pathToFileURL(join(folderOf(scenario), 'classes.generated.js')))).classes,
})
