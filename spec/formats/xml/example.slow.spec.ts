import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beanfoldIn } from '../../dialect/projects.js'
import { equal, folder, matches, ROOT, same, suite } from '../../support.js'

const EXAMPLE = join(ROOT, 'examples/spring')
const BEANS = readFileSync(join(EXAMPLE, 'beans.xml'), 'utf8')
const beanfold = (...args) => beanfoldIn(EXAMPLE, args)
const check = (...files) =>
  beanfold('check', ...files, '--strict', '--classes', 'src/classes.generated.ts', '--classpath', '.')

/** Each is one line of a bean file, and what the report says of it. */
const FAULTS: Array<[string, RegExp]> = [
  ['<bean parent="animal" p:age="old"/>', /TypeMismatch.*number/],
  ['<bean parent="animal" p:agee="2"/>', /UnknownProperty.*Did you mean "age"/s],
  [
    '<bean class="Zoo" c:_0="few"/>',
    /too few arguments: 1 for the parameters \(name: string, announcer: Announcer, animals/,
  ],
  ['<bean class="Animal" c:_0="many"/>', /too many arguments: 1 for the parameters \(\)/],
  [
    '<bean class="Zoo" autowire="constructor" c:name="z" c:announcer-ref="leo"/>',
    /TypeMismatch(?=.*Announcer)(?=.*Animal)/s,
  ],
  ['<bean class="Zoo" autowire="constructor" c:nam="z"/>', /Did you mean "name"/],
  ['<bean class="Zoo" autowire="constructor"><constructor-arg type="int" value="1"/></bean>', /int/],
]

suite('the Spring example', (test) => {
  test('runs, and lists only its own beans', async () => {
    const { code, stdout } = await beanfold(
      'run',
      'beans.xml',
      '--classes',
      'src/classes.generated.ts',
      '--classpath',
      '.',
    )
    same(code, 0)
    matches(stdout, /^started zoo /m)
    same(stdout.includes('(spring)'), false)
  })

  test('passes a strict check, with a module of classes that is up to date', async () => {
    const results = await Promise.all([
      check('beans.xml'),
      beanfold('classes', 'src', '--package', 'com.example=src', '--check'),
    ])
    equal(
      results.map(({ code, stderr }) => [code, stderr]),
      [
        [0, ''],
        [0, ''],
      ],
    )
  })

  test('a static check takes a section and a factory on trust, and a strict one fails on a warning', async () => {
    const home = folder({
      'section.yaml': `placeholders: { values: { db.url: x } }
beans:
  car: { class: CarFactory, args: [{ $section: db, as: DbSettings }, { $section: mail, as: MailSettings }] }
  maker: { $ref: "&car" }`,
      'warned.xml': '<beans><bean id="c" class="com.acme.MyPlaceholderConfigurer"/></beans>',
    })
    const [lenient, strict] = await Promise.all(
      [[], ['--strict']].map((more) => beanfoldIn(home, ['check', '--static', 'section.yaml', 'warned.xml', ...more])),
    )
    const passed = 'section.yaml: 2 beans, no problems\n'
    equal([lenient.code, lenient.stdout], [0, `${passed}warned.xml: 1 bean, no problems, 1 warning\n`])
    equal([strict.code, strict.stdout], [1, passed])
    matches(lenient.stderr, /^warned.xml:\n1 warning\n\n1. warned.xml:1:8 .*subclass of a configurer/)
    matches(strict.stderr, /^warned.xml:\n1 problem\n\n1. warned.xml:1:8 .*subclass of a configurer/)
  })

  test('check finds a fault of each kind, at its line', async () => {
    const first = BEANS.split('\n').indexOf('</beans>') + 1
    const withC = BEANS.replace('xmlns:p=', 'xmlns:c="http://www.springframework.org/schema/c" xmlns:p=')
    const home = folder({
      'faults.xml': withC.replace('</beans>', `${FAULTS.map(([line]) => line).join('\n')}\n</beans>`),
      'none.xml': BEANS.replace('<bean class="com.example.zoo.Loudspeaker"/>', ''),
      'two.xml': BEANS.replace('</beans>', '<bean id="second" class="Loudspeaker"/></beans>'),
    })
    const { code, stderr } = await check(...['faults', 'none', 'two'].map((name) => join(home, `${name}.xml`)))
    const [, faults, none, two] = stderr.split(/^.*\.xml:\n/m)
    same(code, 1)
    const problems = faults.split(/\n\n\d+\. /).slice(1)
    for (const [index, [, expected]] of FAULTS.entries())
      matches(problems.find((each) => each.includes(`faults.xml:${first + index}:`)) ?? '', expected, faults)
    same(problems.length, FAULTS.length, faults)
    matches(none, /^1 problem.*MissingBean.*Announcer/s)
    matches(two, /^1 problem.*AmbiguousBean.*"second"/s)
  })
})
