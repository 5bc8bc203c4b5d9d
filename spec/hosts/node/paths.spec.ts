import { mkdirSync, symlinkSync } from 'node:fs'
import { dirname, join, posix, win32 } from 'node:path'
import { pathToFileURL } from 'node:url'
import { resolve } from 'beanfold'
import { fromData } from 'beanfold/config'
import { importClasses, loadFile, scan } from 'beanfold/node'
import * as paths from '../../../lib/hosts/node/paths.js'
import { equal, folder, matches, only, ROOT, right, same, suite } from '../../support.js'

/** A folder of files, in which `-> target` makes a link. */
const tree = (files) => {
  const entries = Object.entries<string>(files)
  const root = folder(Object.fromEntries(entries.filter(([, text]) => !text.startsWith('-> '))))
  for (const [name, text] of entries.filter(([, text]) => text.startsWith('-> '))) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    symlinkSync(text.slice(3), join(root, name))
  }
  return root
}

/** The XML files that a pattern imports, in order. XML, since a file that is found twice is then read twice. */
const BEAN = '<beans><bean class="Object"/></beans>'
const found = async (pattern, files, options?) => {
  const root = tree({ 'app.yaml': `imports: ${JSON.stringify(pattern)}`, ...files })
  const { entries } = right(await loadFile(join(root, 'app.yaml'), options?.(root))())
  return entries.filter((entry) => 'bean' in entry).map(({ at }) => at.file.slice(root.length + 1))
}
const each = (...names) => Object.fromEntries(names.map((name) => [name, BEAN]))

const beansOf = async (definitions) =>
  right(resolve(definitions, { classes: right(await importClasses(definitions)()) })).beans
const opened = async (root, file = 'app.yaml') => beansOf(right(await loadFile(join(root, file), { scan: true })()))

suite('wildcards', (test) => {
  test('match folder by folder, hidden names too', async () => {
    const files = each('c/a.xml', 'c/a/z.xml', 'c/B.xml', 'c/.h.xml', 'c/a/b/cd.xml', 'c/a.txt')
    equal(await found('c/**/*.xml', files), ['c/.h.xml', 'c/B.xml', 'c/a/b/cd.xml', 'c/a/z.xml', 'c/a.xml'])
    equal(await found('c/?.xml', files), ['c/B.xml', 'c/a.xml'])
    equal(await found('*/*/**/c?.xml', files), ['c/a/b/cd.xml'])
    equal(await found('c\\a\\**', files), ['c/a/b/cd.xml', 'c/a/z.xml'])
    equal(await found('none/*.xml', files), [])
  })

  test('take every other character as it is', async () => {
    const names = ['[id]', '{a,b}', '!x', '+(a)', 'a|b', '^$', 'é 𝒳', '"q"', '(1)']
    const files = each('i1.xml', 'a1.xml', ...names.map((name) => `${name}1.xml`))
    for (const name of names) equal(await found(`${name}*.xml`, files), [`${name}1.xml`])
  })

  test('pass over a doubled slash and a dot', async () => {
    for (const pattern of ['*//a.xml', '**/./a.xml']) equal(await found(pattern, each('x/a.xml')), ['x/a.xml'])
  })

  test('do not try a long name or a deep path in every way', async () => {
    const files = each(`${'a'.repeat(200)}.xml`, `${'a/'.repeat(60)}a.xml`)
    equal(await found(`${'*a'.repeat(30)}*b.xml`, files), [])
    equal(await found(`${'**/a/'.repeat(25)}**/b.xml`, files), [])
    equal(await found(`${'*a'.repeat(30)}*.xml`, files), [`${'a'.repeat(200)}.xml`])
  })

  test("find a mounted ConfigMap's files under their own names, once", async () => {
    const volume = {
      ...each('c/..2031_01/a.xml', 'c/..2031_01/sub/b.xml', 'c/..2030_12/a.xml'),
      'c/..data': '-> ..2031_01',
      'c/a.xml': '-> ..data/a.xml',
      'c/sub': '-> ..data/sub',
    }
    equal(await found('c/**/*.xml', volume), ['c/a.xml', 'c/sub/b.xml'])
    equal(await found('c/*/*.xml', volume), ['c/sub/b.xml'])
  })

  test('count a file once, whichever of its names match', async () => {
    const files = { ...each('c/real/b.xml'), 'c/a.xml': '-> real/b.xml', 'c/conf': '-> real', 'c/gone.xml': '-> none' }
    equal(await found('c/**/*.xml', files), ['c/real/b.xml'])
    equal(await found('c/**/conf/*.xml', files), ['c/conf/b.xml'])
    equal(await found('c/**/a.xml', files), ['c/a.xml'])
    equal(await found('c/**/*.xml', { ...each('c/.store/a.xml'), 'c/shown': '-> .store' }), ['c/shown/a.xml'])
    equal(await found('c/**/z/*.xml', { ...each('o/a.xml'), 'c/y': '-> ../o', 'c/z': '-> ../o' }), ['c/z/a.xml'])
    const classpath = (root) => ({ classpath: [join(root, 'c/real'), join(root, 'c/conf')] })
    equal(await found('classpath*:*.xml', files, classpath), ['c/real/b.xml'])
  })

  test('end in rings of links, and in links that double at each level', async () => {
    const ring = { ...each('c/a.xml'), 'c/self': '-> .', 'c/d/up': '-> ..', 'c/loop': '-> loop' }
    equal(await found('c/**/*.xml', ring), ['c/a.xml'])
    const levels = Array.from({ length: 30 }, (_, i) => ['a', 'b'].map((name) => [`${i}/${name}`, `-> ../${i + 1}`]))
    equal(await found('0/**/*.xml', { ...each('30/x.xml'), ...Object.fromEntries(levels.flat()) }), [
      `0/${'a/'.repeat(30)}x.xml`,
    ])
  })
})

suite('a bean file behind a link', (test) => {
  const RELEASE = {
    current: '-> releases/1',
    'app.yaml': '-> releases/1/app.yaml',
    'releases/1/app.yaml': `imports: [../common.yaml, ../more/*.yaml]
placeholders: { locations: ../app.properties }
beans: { k: "\${k}" }`,
    'releases/common.yaml': 'beans: { common: real }',
    'releases/more/a.yaml': 'beans: { more: real }',
    'releases/app.properties': 'k=real',
  }

  test('finds what it names from its real path', async () => {
    equal(await opened(tree(RELEASE), 'current/app.yaml'), { common: 'real', more: 'real', k: 'real' })
    equal(await opened(tree(RELEASE)), { common: 'real', more: 'real', k: 'real' })
  })

  test('prefers the path as written, and names that one if neither is there', async () => {
    const root = tree({
      ...RELEASE,
      'common.yaml': 'beans: { common: written }',
      'releases/1/b.yaml': 'imports: ../x.yaml',
    })
    same((await opened(root, 'current/app.yaml')).common, 'written')
    matches(only(await loadFile(join(root, 'current/b.yaml'))()), new RegExp(`cannot read ${root}/x.yaml: there is no`))
  })

  test('scans a folder from its real path, and each class in it once', async () => {
    const decorators = pathToFileURL(join(ROOT, 'lib/formats/decorators/index.ts'))
    const component = (name) =>
      `import { component } from '${decorators}'\nexport class ${name} {}\ncomponent()(${name})`
    const root = tree({
      current: '-> releases/1',
      'releases/1/app.yaml': 'scan: ../src',
      'releases/src/a.mjs': component('A'),
      'releases/src/again.mjs': '-> a.mjs',
      'releases/src/.store/b.mjs': component('B'),
      'releases/src/shown': '-> .store',
      'releases/src/view': '-> .store',
    })
    equal(Object.keys(await opened(root, 'current/app.yaml')), ['a', 'b'])
    equal(Object.keys(await beansOf(right(await scan(join(root, 'releases/src'), { include: ['view'] })()))), ['b'])
  })
})

suite('a class named in a file', (test) => {
  const where = (place) => `export class X { where = '${place}' }`
  const packageOf = (path, place) => ({
    [`${path}/package.json`]: '{ "type": "module", "exports": { "require": "./x.cjs", "import": "./x.js" } }',
    [`${path}/x.js`]: where(place),
  })

  test('comes from the real path of the file, or failing that from the path as written', async () => {
    const { a, b } = await opened(
      tree({
        'app.yaml': '-> real/app.yaml',
        'real/app.yaml': 'beans: { a: { class: ./a.mjs#X }, b: { class: ./b.mjs#X } }',
        'real/a.mjs': where('real'),
        'a.mjs': where('written'),
        'b.mjs': where('written'),
      }),
    )
    equal([a.where, b.where], ['real', 'written'])
  })

  test("is each file's own version of a package, in a store of links", async () => {
    const root = tree({
      'app.yaml': 'imports: node_modules/kit/beans.yaml\nbeans: { ours: { class: dep#X } }',
      'node_modules/kit': '-> .store/kit/node_modules/kit',
      'node_modules/dep': '-> .store/dep2',
      'node_modules/.store/kit/node_modules/kit/beans.yaml': 'beans: { theirs: { class: dep#X } }',
      'node_modules/.store/kit/node_modules/dep': '-> ../../dep1',
      ...packageOf('node_modules/.store/dep1', 'one'),
      ...packageOf('node_modules/.store/dep2', 'two'),
      'probe.mjs': "export { X } from 'dep'",
    })
    const { ours, theirs } = await opened(root)
    equal([ours.where, theirs.where], ['two', 'one'])
    same(ours.constructor, (await import(pathToFileURL(join(root, 'probe.mjs')).href)).X)
  })

  test("may be named by a package's own imports, by an address and with backslashes", async () => {
    const root = tree({
      'package.json': '{ "imports": { "#x": "./a%23b/x.mjs" } }',
      'a#b/x.mjs': `${where('x')}\nexport default X`,
    })
    const names = ['#x#X', pathToFileURL(join(root, 'a#b/x.mjs')).href, '.\\a#b\\x.mjs', './a#b/x.mjs']
    folder({ 'app.json': JSON.stringify({ beans: { ...names.map((name) => ({ class: name })) } }) }, root)
    equal(
      Object.values<any>(await opened(root, 'app.json')).map((bean) => bean.where),
      ['x', 'x', 'x', 'x'],
    )
  })

  test('is resolved from the file given to fromData', async () => {
    const root = tree({ 'conf/db.mjs': where('conf') })
    const data = { beans: { 'a/b': { class: './db.mjs#X' }, list: [{ $bean: { class: '../conf/db.mjs#X' } }] } }
    const beans = await beansOf(right(fromData(data, { file: join(root, 'conf/app.json') })))
    equal([beans['a/b'].where, beans.list[0].where], ['conf', 'conf'])
  })
})

suite('the paths of Windows', (test) => {
  test('a location is split before its first wildcard', () => {
    for (const [address, fixed, pattern] of [
      ['file:///C:/x/*.yaml', 'C:/x/', '*.yaml'],
      ['file:///C:/a%20b/c#/**/?.yaml', 'C:/a b/c#/', '**/?.yaml'],
      ['file:/C:/x/*.yaml', 'C:/x/', '*.yaml'],
      ['file:C:\\x\\a.yaml', 'C:/x/a.yaml', undefined],
      ['c:\\*.yaml', 'c:/', '*.yaml'],
      ['\\\\?\\C:\\x\\a.yaml', 'C:/x/a.yaml', undefined],
      ['\\\\host\\share\\*.yaml', '//host/share/', '*.yaml'],
      ['file://host/share/*.yaml', '//host/share/', '*.yaml'],
    ]) {
      equal(paths.splitPattern(paths.pathIn(address, win32)), [fixed, pattern])
      same(paths.below('D:\\app', fixed, win32), fixed)
    }
    same(paths.below('D:\\app', paths.pathIn('..\\conf\\a.yaml', win32), win32), 'D:\\conf\\a.yaml')
    same(paths.pathIn('/C:/x', posix), '/C:/x')
  })

  test('a module is named by a path, and not as a package', () => {
    for (const [name, path, exported] of [
      ['C:/app/db.js#Db', 'C:\\app\\db.js', 'Db'],
      ['c:\\app\\db.js', 'c:\\app\\db.js', 'default'],
      ['C:\\c#\\db.js', 'C:\\c#\\db.js', 'default'],
      ['..\\db.js#Db', 'D:\\db.js', 'Db'],
      ['\\\\host\\share\\db.js#Db', '\\\\host\\share\\db.js', 'Db'],
    ]) {
      const [specifier, key] = paths.splitModulePath(name)
      equal(
        [
          paths.isModulePath(name),
          paths.isFilePath(specifier),
          paths.pathFrom('D:\\app\\a.yaml', specifier, win32),
          key,
        ],
        [true, true, path, exported],
      )
    }
    equal(['pg', '@a/b', 'node:fs', 'file:///C:/x.js'].filter(paths.isFilePath), [])
  })
})
