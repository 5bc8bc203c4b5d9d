// Matching on errors: they are data, and a report is only one way to show them.
import { match, plan } from 'beanfold'
import { fromYaml } from 'beanfold/config'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'

class Service {}

const file = `
beans:
  dataSource: { class: Service, args: ["\${db.url}"] }
  pets: { class: Service, args: [{ $ref: dataSorce }] }
  orders: { class: Service, args: [{ $ref: billing }] }
  billing: { class: Service, args: [{ $ref: orders }] }
`

const advise = match({
  MissingBean: ({ id, suggestion }) => `rename ${id} to ${suggestion}`,
  Cycle: ({ path }) => `untangle ${path.join(', ')}`,
  UnresolvedPlaceholder: ({ key }) => `set ${key}`,
  _: ({ _tag }) => `look into ${_tag}`,
})

pipe(
  fromYaml(file),
  E.flatMap((definitions) => plan(definitions, { classes: { Service } })),
  E.match(
    (errors) => errors.map(advise),
    () => ['nothing to do'],
  ),
  (lines) => console.log(lines.join('\n')),
)
