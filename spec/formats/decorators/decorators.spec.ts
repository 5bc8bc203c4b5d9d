import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import {
  all,
  define,
  fillPlaceholders,
  merge,
  overrideProperties,
  plan,
  ref,
  reload,
  resolve,
  selectProfiles,
  start,
  value,
} from 'beanfold'
import { autowired, bean, component, components, configuration, controller, repository } from 'beanfold/decorators'
import { loadFile, scan } from 'beanfold/node'
import { equal, folder, left, matches, node, ok, only, ROOT, right, same, suite, TSX, tags } from '../../support.js'

suite('decorators', (test) => {
  test('reach private fields, accessors and setters, and a subclass inherits without touching its base', () => {
    @component({ args: [value('base')], init: 'open' })
    class Base {
      @autowired(value(1)) #secret
      @autowired(value(2)) accessor shown
      seen = []
      constructor(readonly name) {}
      @autowired(value(3)) set size(size) {
        this.seen.push(size)
      }
      open() {
        this.seen.push(this.name, this.#secret, this.shown)
      }
    }
    @component('sub')
    class Derived extends Base {
      @autowired(value(4)) #secret
      @autowired(value(5)) accessor shown
      @autowired(value(6)) take(n) {
        this.seen.push(n + this.#secret)
      }
    }
    const { beans } = right(resolve(components([Base, Derived, Base])))
    equal(
      [beans.base.seen, beans.sub.seen],
      [
        [3, 'base', 1, 2],
        [3, 10, 'base', 1, 5],
      ],
    )
  })

  test('take scope, primary, lazy, profiles and hooks, and the stereotypes tag', async () => {
    const log = []
    class Store {}
    @repository({ primary: true, destroy: () => log.push('closed') })
    class Fast extends Store {}
    @repository({ profiles: ['test'], lazy: true })
    class Fake extends Store {}
    @controller({ scope: 'prototype', args: [ref(Store), all('repository')] })
    class Api {
      port = 0
      constructor(
        readonly store,
        readonly stores,
      ) {}
    }
    const app = merge(components([Fast, Fake, Api]), define({ controllers: all('controller') }))
    const context = right(
      resolve(app, { transformers: [selectProfiles(['test']), overrideProperties({ 'api.port': '80' })] }),
    )
    equal({ ...right(context.get('api')) }, { port: 80, store: new Fast(), stores: [new Fast(), new Fake()] })
    ok(context.beans.controllers[0] !== right(context.get('api')))
    await context.close()
    equal(log, ['closed'])
  })

  test('the methods of a configuration are beans, and a reload keeps them', async () => {
    @configuration()
    class Config {
      #base = 10
      @bean() static one() {
        return 1
      }
      @bean({ id: 'sum', args: [ref('one')], type: Array }) async add(n) {
        return [this.#base + n]
      }
    }
    const context = right(await start(components([Config]))())
    const { sum } = context.beans
    equal([sum, right(context.get(Array))], [[11], [11]])
    same(right(await reload(context, components([Config]))()).beans.sum, sum)
  })

  test('no parameter is left empty, or given what was meant for a base, without a word', () => {
    class Plain {
      constructor(readonly engine) {}
    }
    @component()
    class Kid extends Plain {}
    @configuration()
    class Config {
      @bean() garage(car) {
        return car
      }
    }
    matches(only(plan(components([Kid]))), /the constructor has parameters/)
    matches(only(plan(components([Config]))), /^class Config.garage .*the method has parameters/)
    @component({ args: [value('engine')] })
    class Base extends Plain {}
    @component()
    class Own extends Base {
      constructor(readonly n = 5) {
        super('own')
      }
    }
    same(right(resolve(components([Own]))).beans.own.n, 5)
  })

  test('a method that returns a promise is awaited or refused, unless the promise is to be the bean', async () => {
    const configured = (options) => {
      @configuration()
      class Config {
        @bean(options) size() {
          return Promise.resolve(1)
        }
      }
      return start(components([Config]))()
    }
    matches(only(await configured({})), /AsyncBean.*add `async: true`/s)
    same(right(await configured({ async: true })).beans.size, 1)
    ok(right(await configured({ async: false })).beans.size instanceof Promise)
  })

  test('a class keeps its name and description when another decorator puts a subclass in its place', () => {
    const timed = (type, _context) =>
      class Timed extends type {
        isTimed = true
      }
    @component({ args: [value('engine')] })
    class Base {
      constructor(readonly name) {}
    }
    @timed
    @component()
    class Own extends Base {
      constructor(name = 'own') {
        super(name)
      }
    }
    equal({ ...right(resolve(components([Own]))).beans.own }, { name: 'own', isTimed: true })
  })

  test('the condition of a configuration holds for its methods too', () => {
    @configuration({ when: { mail: 'on' } })
    class Mail {
      @bean() sender() {
        return 'sender'
      }
      @bean({ when: { spool: 'on' } }) spool() {
        return 'spool'
      }
    }
    const idsWith = (settings) =>
      Object.keys(right(resolve(components([Mail]), { transformers: [fillPlaceholders([settings])] })).beans)
    equal(idsWith({ mail: 'off', spool: 'on' }), [])
    equal(idsWith({ mail: 'on', spool: 'off' }), ['mail', 'sender'])
  })

  test('an injection that is undefined is a mistake, and no bare @autowired()', () => {
    @component()
    class Circular {
      @autowired(undefined) field
    }
    matches(only(plan(components([Circular]))), /circular import/)
  })

  test('a mistake names the class', () => {
    class Plain {}
    @component()
    class Needy {
      constructor(readonly engine) {}
    }
    @component({ scoep: 'prototype' })
    class Typo {}
    @component()
    class Lost {
      @autowired(ref('ghost')) field
    }
    @component()
    class Misplaced {
      @autowired(value(1)) static field
    }
    const words = [
      /has no @component/,
      /lists no args/,
      /no option "scoep"\.\nDid you mean "scope"/,
      /MissingBean/,
      /belongs on a field/,
    ]
    for (const [index, type] of [Plain, Needy, Typo, Lost, Misplaced].entries()) {
      matches(only(plan(components([type]))), new RegExp(`^class ${type.name} `))
      matches(only(plan(components([type]))), words[index])
    }
  })
})

const module = (name, decorator = 'component()', rest = '') =>
  `import * as d from '${join(ROOT, 'lib/formats/decorators/index.ts')}'\nexport class ${name} {}\nd.${decorator}(${name})\n${rest}`
const ids = (result) => right(result).entries.map(({ id }) => id)

suite('scan', (test) => {
  const root = folder({
    'package.json': '{ "type": "module" }',
    'app/a-index.ts': "export * from './z.ts'\nexport { Web as Again } from './web/web.ts'",
    'app/z.ts': module('Zed', 'component()', 'export class Undecorated {}'),
    'app/b.mjs': module('Bee'),
    'app/web/web.ts': module('Web', 'controller()'),
    'app/z.spec.ts': 'throw new Error()',
    'app/z.d.ts': 'throw new Error()',
    'app/__tests__/x.ts': 'throw new Error()',
    'app/node_modules/x/index.js': 'throw new Error()',
    'setup/config.ts': module('Config', "configuration({ scan: ['../app/web'] })"),
    'bad/one.ts': 'throw new Error("boom")',
    'twice/a.ts': module('Same'),
    'twice/b.ts': module('Same'),
    'app.yaml': 'scan: { folder: ./app, exclude: web }',
    'beans.xml': `<beans xmlns:context="http://www.springframework.org/schema/context"><context:annotation-config/>
      <bean id="bee" class="Own"/>
      <context:component-scan base-package="com.acme.app"><context:exclude-filter type="annotation" expression="org.springframework.stereotype.Controller"/></context:component-scan></beans>`,
  })
  symlinkSync(join(root, 'app'), join(root, 'app/web/loop'))

  test('finds each decorated class once, in the order of the files that declare them', async () => {
    const found = await scan(join(root, 'app'))()
    equal(ids(found), ['bee', 'web', 'zed'])
    same(right(found).entries[2].at.file, join(root, 'app/z.ts#Zed'))
  })

  test('include and exclude hold for re-exported classes too', async () => {
    equal(ids(await scan(join(root, 'app'), { exclude: ['web'] })()), ['bee', 'zed'])
    equal(ids(await scan(join(root, 'app'), { include: ['*.mjs', 'web/*.ts'] })()), ['bee', 'web'])
  })

  test('a configuration names more folders', async () => {
    equal(ids(await scan(join(root, 'setup'))()).slice(0, 1), ['config'])
    ok(ids(await scan(join(root, 'setup'))()).includes('web'))
  })

  test.slow('a module that awaits the scan of its own folder is named', async () => {
    const app = folder({
      'src/container.mjs': `import { scan } from '${join(ROOT, 'lib/hosts/node/index.ts')}'\nexport const found = await scan(new URL('.', import.meta.url))()`,
      'main.mjs': "console.log((await import('./src/container.mjs')).found.left[0].message)",
    })
    same(
      (await node([...TSX, join(app, 'main.mjs')]).done).stdout,
      'it failed to import: it waits for this scan, so exclude it\n',
    )
  })

  test('errors name the file', async () => {
    matches(only(await scan(join(root, 'bad'))()), /cannot read .*one.ts: it failed to import: boom/)
    matches(only(await scan(join(root, 'nowhere'))()), /there is no such folder/)
    matches(only(plan(right(await scan(join(root, 'twice'))()))), /Defined in .*a.ts#Same and .*b.ts#Same/)
  })

  test('a file scans only when the caller allows it and maps its packages', async () => {
    equal(ids(await loadFile(join(root, 'app.yaml'), { scan: true })()), ['bee', 'zed'])
    matches(only(await loadFile(join(root, 'app.yaml'))()), /scanning imports code, which was not allowed/)
    equal(ids(await loadFile(join(root, 'beans.xml'), { scan: { 'com.acme': root } })()), ['bee', 'zed'])
    matches(
      left(await loadFile(join(root, 'beans.xml'), { scan: true })())[0].message,
      /no folder is given for the package "com.acme.app"/,
    )
    equal(tags(await loadFile(join(root, 'beans.xml'))()), ['InvalidConfig'])
  })
})
