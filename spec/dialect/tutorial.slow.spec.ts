import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { define, fillPlaceholders, merge, plan, report, resolve, singleton, start, value } from 'beanfold'
import { fromYaml } from 'beanfold/config'
import { components } from 'beanfold/decorators'
import { loadFile } from 'beanfold/node'
import { CONFIG, forms, read, xml as xmlText } from '../formats/xml/support.js'
import { equal, matches, only, right, same, suite, tags } from '../support.js'
import { project } from './projects.js'

let parts
let classes

const FOLD = 'xmlns:fold="urn:beanfold"'
const transformers = [fillPlaceholders([{ mask: '#FF', secret: 'db' }])]
const yaml = (...beans) => right(fromYaml(`beans:\n  ${beans.join('\n  ')}`, { file: 'app.yaml' }))
const xml = (body) => right(read(body))
const listed = (...names) => components(names.map((name) => classes[name].class))
const opened = (app) => right(resolve(app, { classes, transformers, strict: true }))
const built = (app) => opened(app).beans
const planned = (app) => plan(app, { classes, transformers })
const warned = (app) => right(planned(app)).warnings.map(({ id, message }) => `${id}: ${message}`)

suite("Spring's tutorials, with a generated module", (test) => {
  test.before(async () => {
    parts = project({}, { sample: 'tutorial' })
    same((await parts.beanfold('classes src')).stderr, '')
    classes = (await parts.load()).classes
  })

  test('strings and numbers are collected by their order, and the context is given by its type', () => {
    const context = opened(listed('Singles', 'Reader'))
    const { reader } = context.beans
    equal([reader.words, [...reader.numbers].flat(), reader.flag], [['a', 'b'], ['small', 10, 'big', 20], undefined])
    same(reader.context, context)
  })

  test('a method that returns the collection serves too, and wins if it has the name of the member', () => {
    const { reader, words, counts } = built(listed('Wholes', 'Reader'))
    same(reader.words, words)
    same(reader.numbers, counts)
    const both = built(listed('Singles', 'Wholes', 'Reader')).reader
    equal([both.words, [...both.numbers.keys()]], [words, ['small', 'big']])
    matches(report(planned(listed('Reader')).left), /"words" is of type string\[\], and no bean is/)
  })

  test('a list that is a bean is taken where no bean is of the type of its items', () => {
    const line =
      '<bean id="line" class="Line" autowire="constructor"/><util:list id="texts"><value>a</value></util:list>'
    const list = (id) => `<util:list id="${id}"><bean class="Wash"/></util:list>`
    for (const app of [
      ...forms(line + list('all')),
      xml(`${line}<bean id="all" class="makeSteps"/>`),
      merge(xml(line), define({ all: value([new classes.Wash.class()]) })),
    ]) {
      const { all, line } = built(app)
      same(line.steps, all)
    }
    const beans = built(xml(line + list('all') + list('steps')))
    same(beans.line.steps, beans.steps)
    equal(tags(planned(xml(line + list('one') + list('two')))), ['AmbiguousBean'])
    equal(built(xml(line)).line.steps, [])
    equal(warned(xml(`${line + list('steps')}<bean class="Wash"/>`)), [
      'line: argument 1: the beans of the type are collected, and "steps" is not taken',
    ])
    equal(warned(xml(`${line}<bean id="r" class="Ranked"/><bean class="Wash"/>`)), [
      'line: argument 1: getOrder of "r" is not called',
    ])
  })

  test('an optional collection keeps its default where there is no bean', () => {
    const wired = '<bean id="s" class="Spare" autowire="constructor"/>'
    equal(built(xml(wired)).s.steps, [new classes.Wash.class()])
    same(built(listed('Spare')).spare.extra, undefined)
    const { s, spare, r } = built(merge(xml(`${wired}<bean id="r" class="Ranked"/>`), listed('Spare')))
    equal([s.steps, spare.extra], [[r], [r]])
  })

  test("a component's rest parameter is autowired, and stays empty where no types are declared", () => {
    const app = merge(listed('Chain'), define({ wash: singleton(classes.Wash.class) }))
    equal(built(app).chain.steps, [new classes.Wash.class()])
    equal(right(resolve(app, { strict: true })).beans.chain.steps, [])
  })

  test('an autowired rest parameter warns of an order or a list that it does not heed', () => {
    const chain = '<bean id="c" class="Chain" autowire="constructor"/>'
    equal(warned(xml(`${chain}<bean id="r" class="Ranked"/><bean class="Wash"/>`)), [
      'c: argument 1: getOrder of "r" is not called',
    ])
    equal(warned(xml(`${chain}<bean id="all" class="makeSteps"/>`)), [
      'c: argument 1: the beans of the type are collected, and "all" is not taken',
    ])
  })

  test('byType takes a map, a set and properties, and leaves alone what the class fills', async () => {
    const tables = '<bean id="t" class="Tables" autowire="byType"/>'
    const context = opened(
      xml(`${tables}<util:map id="m"><entry key="a" value="1"/></util:map><util:set id="s"><value>x</value></util:set>
        <bean id="made" class="makeLabels"/>`),
    )
    equal(
      { ...context.beans.t },
      { labels: { made: 'yes' }, sizes: new Map([['a', 1]]), roles: new Set(['x']), own: new Map(), context },
    )
    const props = (id, more = '') =>
      `<bean id="${id}" class="${CONFIG}.PropertiesFactoryBean" p:properties="id=${id}" ${more}/>`
    const loaded = async (body) => {
      writeFileSync(join(parts.cwd, 'b.xml'), xmlText(tables + body))
      return right(await loadFile(join(parts.cwd, 'b.xml'))())
    }
    for (const body of [
      props('a') + props('b', 'autowire-candidate="false"'),
      props('b') + props('a', 'primary="true"'),
    ])
      equal(built(await loaded(body)).t.labels, { id: 'a' })
    equal(right(planned(await loaded(props('a') + props('b')))).warnings[0].candidates, ['a', 'b'])
  })

  test('a name or an alias settles a tie, after primary, and not for byType', () => {
    const dbs = (more = '') => `<bean id="main" class="Db" ${more}/><bean id="copy" name="replica" class="Db"/>`
    const wired = '<bean id="report" class="Report" autowire="constructor"/>'
    const { main, copy, report, auditor } = built(merge(xml(dbs() + wired), listed('Auditor')))
    equal([report.replica === copy, auditor.seen[0] === copy, auditor.seen[1] === main], [true, true, true])
    const beans = built(xml(dbs('primary="true"') + wired))
    same(beans.report.replica, beans.main)
    equal(tags(planned(xml(`${dbs()}<bean class="Holder" autowire="byType"/>`))), ['AmbiguousBean'])
  })

  test('a plain parameter that has a default takes only the bean of its name', () => {
    const client = ['client: { class: Client, autowire: constructor }', 'host: here', 'other: there']
    equal({ ...built(yaml(...client, 'port: 80', 'names: [a]')).client }, { host: 'here', retries: 3, tags: ['own'] })
    equal({ ...built(yaml(...client, 'retries: 5', 'tags: [a]')).client }, { host: 'here', retries: 5, tags: ['a'] })
  })

  test('the overload that converts least wins, and autowiring takes the longest that it can fill', () => {
    const codes = built(yaml('text: { class: Code, args: ["007"] }', 'number: { class: Code, args: [7] }'))
    equal([codes.text.value, codes.number.value], ['007', 7])
    same(built(xml('<bean id="c" class="Code"><constructor-arg type="int" value="007"/></bean>')).c.value, 7)
    const engine = ['engine: { class: Engine, autowire: constructor }', 'db: { class: Db }']
    equal(
      [engine, [...engine, 'wash: { class: Wash }']].map((beans) => built(yaml(...beans)).engine.parts.length),
      [1, 2],
    )
  })

  test('empty text, sets, null and number literals are converted as in Spring', () => {
    const limits = (attributes, body = '') => `<bean id="l" class="Limits" ${attributes}>${body}</bean>`
    const set = '<property name="names"><set><value>a</value><value>b</value><value>a</value></set></property>'
    for (const app of forms(
      limits('p:max="" p:min=" " p:count="1.5d"', `${set}<property name="name"><null/></property>`),
    ))
      equal(
        { ...built(app).l },
        { max: null, min: undefined, count: 1.5, name: null, names: ['a', 'b'], db: undefined },
      )
    const { max, count } = built(xml(limits('p:max="${max:}" p:count="${mask}"'))).l
    equal([max, count], [null, 255])
    for (const wrong of [limits('p:count=""'), limits('p:db=""'), limits('p:db="text"')])
      equal(tags(planned(xml(wrong))), ['TypeMismatch'])
    matches(
      only(planned(xml(limits('', '<property name="count"><null/></property>')))),
      /its type is null.*number \| null/s,
    )
    equal(tags(planned(yaml('l: { class: Limits, properties: { count: 30d } }'))), ['TypeMismatch'])
  })

  test('a rest parameter takes a collection, and in XML a text with commas', () => {
    const ports = (arg) =>
      built(xml(`<util:list id="l"><value>3</value></util:list><bean id="p" class="Ports">${arg}</bean>`)).p.ports
    const given = [
      '<list><value>1</value><value>2</value></list>',
      '<value>1, 2</value>',
      '<ref bean="l"/>',
      '<null/>',
      '<value>4</value>',
    ]
    equal(
      given.map((each) => ports(`<constructor-arg>${each}</constructor-arg>`)),
      [[1, 2], [1, 2], [3], [], [4]],
    )
    const { chain, a, b } = built(
      yaml('chain: { class: Chain, autowire: constructor }', 'a: { class: Wash }', 'b: { class: Wash }'),
    )
    equal(chain.steps, [a, b])
  })

  test('the id of a bean where the bean is wanted suggests a reference, and shows no setting', () => {
    const hint = (app) => planned(app).left[0].hint
    const inYaml = (arg) => hint(yaml('db: { class: Db }', `r: { class: Report, args: ["${arg}"] }`))
    same(inYaml('db'), 'To pass the bean "db", write { $ref: db }.')
    matches(inYaml('${secret}'), /^To pass a bean, write \{ \$ref: id \}\. To read it from text/)
    matches(hint(xml('<bean id="db" class="Db"/><bean class="Report" c:_0="db"/>')), /write ref="db"/)
  })

  test('a Closeable is closed, and a product that only has close is a warning', async () => {
    const context = opened(xml('<bean id="file" class="File"/><bean id="stream" class="Stream"/>'))
    const { file, stream } = context.beans
    right(await context.close())
    equal([file.isOpen, stream.isOpen], [false, true])
    equal(warned(listed('Resources')), ['leaks: shutdown is not called', 'stream: close is not called'])
  })

  test('a hook that returns a TaskEither or an IOEither is refused, unless it is a task', async () => {
    const { Queue } = classes
    const hints = (app) => planned(app).left.map(({ hint }) => hint)
    equal(hints(yaml('q: { class: Queue, init: open, destroy: end }')), [
      'Write init: { task: open }.',
      'Write destroy: { task: end }.',
    ])
    equal(hints(define({ q: singleton(Queue.class, [], { init: 'open' }) })), ["Write init: task('open')."])
    equal(hints(right(read('<bean class="Queue"/>', 'default-destroy-method="end"'))), [
      'Write fold:destroy-task="end".',
    ])
    equal(warned(yaml('q: { class: Queue, init: subscribe }')), [])
    const app = right(read('<bean id="q" class="Queue" fold:init-task="open" fold:destroy-task="end"/>', FOLD))
    const context = right(await start(app, { classes })())
    const { log } = context.beans.q
    right(await context.close())
    equal(log, ['open', 'end'])
  })

  test('a factory in a file that returns a TaskEither must say what is meant', async () => {
    for (const keys of ['', ', async: true', ', either: true'])
      matches(only(planned(yaml(`db: { factory: connect${keys} }`))), /never run.*async: true, either: true/s)
    same(typeof built(yaml('db: { factory: connect, either: false }')).db, 'function')
    const app = yaml('db: { factory: connect, async: true, either: true }')
    equal(right(await start(app, { classes })()).beans.db, new classes.Db.class())
  })

  test('a post-processor is recognised by what its method is declared to return', () => {
    same(built(listed('Stamping')).db.name, 'db')
  })
})
