import { define, resolve, singleton, start, supplied, task, text } from 'beanfold'
import { fromJson, fromYaml, toYaml } from 'beanfold/config'
import { graph } from 'beanfold/graph'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { parse } from 'yaml'
import { equal, matches, only, right, same, suite, Thing, tags, tick } from '../../support.js'

const FILE = `beans:
  server:
    class: Service
    args: [ server ]
    init: { task: open }
    destroy: { task: end }
    startsLast: true

  db:
    class: Service
    args: [ db ]
    init: { task: open }
    destroy: { task: end }

  user: { $supplied: true, optional: true }
`

const serviceFor = (log) =>
  class {
    constructor(readonly name) {}
    open() {
      log.push(`opening ${this.name}`)
      return TE.fromTask(() => tick().then(() => log.push(`+${this.name}`)))
    }
    end() {
      return TE.fromIO(() => log.push(`-${this.name}`))
    }
  }

const read = (yaml) => fromYaml(yaml, { file: 'app.yaml' })

suite('tasks, startsLast and optional values in a file', (test) => {
  test('work from YAML, from JSON and from stored definitions', async () => {
    const yaml = right(read(FILE))
    for (const app of [yaml, right(fromJson(JSON.stringify(parse(FILE)))), JSON.parse(JSON.stringify(yaml))]) {
      const log = []
      const options = { classes: { Service: serviceFor(log) } }
      equal(tags(resolve(app, options)), ['AsyncBean'])
      const context = right(await start(app, options)())
      same(right(right(context.scope()).get('user')), undefined)
      same(right(right(context.scope({ user: 'ada' })).get('user')), 'ada')
      right(await context.close())
      equal(log, ['opening db', '+db', 'opening server', '+server', '-server', '-db'])
    }
  })

  test('are written as they were read, and from code', () => {
    same(right(toYaml(right(read(FILE)))), FILE)
    const Service = serviceFor([])
    const hooks = { init: task('open'), destroy: task('end') }
    const app = define({
      server: singleton(Service, [text('server')], { ...hooks, startsLast: true }),
      db: singleton(Service, [text('db')], hooks),
      user: supplied({ optional: true }),
    })
    same(right(toYaml(app, { classes: { Service } })), FILE)
  })

  test('a task that is a function cannot be written', () => {
    const app = define({ a: singleton(Thing, [], { destroy: task(() => TE.right(1)) }) })
    matches(only(toYaml(app, { classes: { Thing } })), /YAML cannot express this: a hook is a function/)
  })

  test('are shown in the graph', () => {
    same(
      right(graph(right(read(FILE)), { classes: { Service: serviceFor([]) } })),
      'server [singleton, starts last] Service\ndb [singleton] Service\nuser [supplied, optional]',
    )
  })

  test('a mistake in them is named, at its place', () => {
    for (const [bean, column, message] of [
      ['{ class: Thing, init: { tsak: open } }', 37, 'unknown key "tsak".\nDid you mean "task"?'],
      ['{ class: Thing, init: { ifPresnt: [a] } }', 37, 'unknown key "ifPresnt".\nDid you mean "ifPresent"?'],
      ['{ class: Thing, init: { task: [open] } }', 43, 'task: expected text that is not empty, but found a list.'],
      ['{ class: Thing, init: { task: opn } }', 35, 'the init hook "opn" is not a method.\nIts members are "args".'],
      ['{ class: Thing, init: {} }', 35, 'init: the key "task" is missing.'],
      ['{ class: Thing, startsLast: yes }', 41, 'startsLast: expected true or false, but found text.'],
      [
        '{ class: Thing, scope: scoped, startsLast: true }',
        56,
        'only a singleton can start last, and this bean is scoped.',
      ],
      ['{ $supplied: true, optional: 1 }', 42, 'optional: expected true or false, but found a number.'],
    ]) {
      const result = E.flatMap(read(`beans: { a: ${bean} }`), (app) => resolve(app, { classes: { Thing } }))
      same(only(result), `app.yaml:1:${column} InvalidConfig: in "a", ${message}`)
    }
  })
})
