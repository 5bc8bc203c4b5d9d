import { define, factory, lazy, optional, prototype, ref, scoped, singleton, value } from 'beanfold'
import { graph } from 'beanfold/graph'
import { equal, matches, ok, only, right, same, suite, Thing } from '../../support.js'

const app = define({
  api: scoped(Thing, [ref('orders'), optional(ref('cache'))], { properties: { log: lazy(ref('log')) } }),
  orders: singleton(Thing, [ref('billing'), ref('ghost')], { dependsOn: ['log'] }),
  billing: prototype(factory(ref('orders'), 'bill')),
  log: value('a secret'),
  alone: singleton(Thing, [], { lazy: true }),
})

suite('graph', (test) => {
  test('the text tree shows scopes and kinds of edge, and marks cycles and missing beans', () => {
    same(
      right(graph(app)),
      `api [scoped] Thing
├─ argument 1: orders [singleton, CYCLE] Thing
│  ├─ dependsOn: log [value]
│  ├─ argument 1: billing [prototype, CYCLE] orders.bill()
│  │  └─ factory: orders [singleton, CYCLE] Thing (see above)
│  └─ argument 2: ghost [MISSING]
└─ property log, lazy: log [value]
alone [singleton, lazy] Thing`,
    )
  })

  test('focus keeps what a bean needs and what needs it', () => {
    const { beans, edges } = JSON.parse(right(graph(app, { format: 'json', focus: 'ghost' })))
    equal(
      beans.map(({ id }) => id),
      ['api', 'orders', 'billing', 'ghost'],
    )
    equal(
      edges.filter(({ inCycle }) => inCycle).map(({ kind }) => kind),
      ['argument', 'factory'],
    )
    matches(only(graph(app, { focus: 'order' })), /Did you mean "orders"/)
  })

  test('an id stays text in every format, and no format holds a value', () => {
    const odd = define({ 'a"]; <b>&\\\n\x1b': ref('log'), log: value('a secret') })
    matches(right(graph(odd, { format: 'dot' })), /n0 \[label="a\\"\]; <b>&amp;\\\\\\\\n\\\\u001b\\nalias"/)
    matches(
      right(graph(odd, { format: 'mermaid' })),
      /n0\("a#34;#93;#59; #60;b#62;#38;#92;#92;#8203;n#92;u001b<br>alias"\)/,
    )
    matches(
      right(graph(define({ '$$fa:fa-x': value(1) }), { format: 'mermaid' })),
      /"#36;#8203;#36;fa#58;#8203;fa#45;x<br>/,
    )
    for (const format of ['text', 'dot', 'mermaid', 'json'])
      ok(!['secret', '\x1b'].some((part) => right(graph(odd, { format })).includes(part)))
  })
})
