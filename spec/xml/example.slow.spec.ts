import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { equal, folder, matches, node, ROOT, same, suite, TSX } from '../support.js'

const EXAMPLE = join(ROOT, 'examples/spring')
const BEANS = readFileSync(join(EXAMPLE, 'beans.xml'), 'utf8')
const beanfold = (...args) => node([...TSX, join(ROOT, 'lib/cli/main.ts'), ...args], { cwd: EXAMPLE }).done
const check = (file) => beanfold('check', file, '--strict', '--classes', 'src/classes.generated.ts', '--classpath', '.')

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

  test('check finds a fault of each kind, at its line', async () => {
    const first = BEANS.split('\n').indexOf('</beans>') + 1
    const withC = BEANS.replace('xmlns:p=', 'xmlns:c="http://www.springframework.org/schema/c" xmlns:p=')
    const home = folder({
      'faults.xml': withC.replace('</beans>', `${FAULTS.map(([line]) => line).join('\n')}\n</beans>`),
      'none.xml': BEANS.replace('<bean class="com.example.zoo.Loudspeaker"/>', ''),
      'two.xml': BEANS.replace('</beans>', '<bean id="second" class="Loudspeaker"/></beans>'),
    })
    const [faults, none, two] = await Promise.all(
      ['faults', 'none', 'two'].map((name) => check(join(home, `${name}.xml`))),
    )
    equal([faults.code, none.code, two.code], [1, 1, 1])
    const problems = faults.stderr.split(/\n\n\d+\. /).slice(1)
    for (const [index, [, expected]] of FAULTS.entries())
      matches(problems.find((each) => each.includes(`faults.xml:${first + index}:`)) ?? '', expected, faults.stderr)
    same(problems.length, FAULTS.length, faults.stderr)
    matches(none.stderr, /^1 problem.*MissingBean.*Announcer/s)
    matches(two.stderr, /^1 problem.*AmbiguousBean.*"second"/s)
  })
})
