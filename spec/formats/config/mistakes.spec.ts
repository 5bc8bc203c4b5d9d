import { join } from 'node:path'
import { start } from 'beanfold'
import { loadFile } from 'beanfold/node'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { folder, ok, only, right, same, suite } from '../../support.js'

class Database {
  open() {}
}
class Repo {
  pageSize = 10
}

const FILE = `placeholders:
  locations: [app.properties]
beans:
  db:
    class: Database
    args:
      - url: \${db.url}
    init: open
  repo:
    class: Repo
    args: [{ $ref: db }]
    properties:
      pageSize: 20
`

const TOP_KEYS = 'imports, scan, placeholders, overrides, beans, profiles, module, exports, defaults, version, $schema'

/** What is right, what a new user writes in its place, and the one message that this gives. */
const MISTAKES = [
  [
    '$ref: db',
    'ref: db',
    '11:12 InvalidConfig: in "repo", argument 1: { ref: db } is plain data, but "db" is a bean.',
    'Write { $ref: db } for the bean, or { $value: { ref: db } } for the data.',
  ],
  [
    '$ref: db',
    '$ref: bd',
    '11:20 MissingBean: no bean is named "bd".',
    'Needed by "repo" (argument 1).',
    'Did you mean "db"?',
  ],
  ['$ref: db', '$ref:db', '11:14 InvalidConfig: in "repo", unknown key "$ref:db".', 'Put a space after the colon.'],
  [
    '[{ $ref: db }]',
    '{ $ref: db }',
    '11:11 InvalidConfig: in "repo", args: expected a list.',
    'Put the argument in [ ].',
  ],
  [
    '{ $ref: db }',
    '${db.url}',
    '11:12 InvalidConfig: a placeholder inside [ ] or { } is not quoted.',
    'Write it as "${key}".',
  ],
  [
    'class: Repo',
    'class: Rpeo',
    '10:12 UnknownClass: "Rpeo" is not in classes.',
    'Needed by "repo".',
    'Did you mean "Repo"?',
  ],
  [
    'class: Repo',
    'class:Repo',
    '10:5 InvalidConfig: invalid YAML: this line is not a key with a value.',
    'Put a colon and a space after the key.',
  ],
  [
    '  repo:',
    'repo:',
    '9:1 InvalidConfig: unknown key "repo".',
    'A bean goes, indented, under beans.',
    `The keys here are: ${TOP_KEYS}.`,
  ],
  ['args: [', 'arguments: [', '11:5 InvalidConfig: in "repo", unknown key "arguments".', 'Did you mean "args"?'],
  ['init: open', 'init-method: open', '8:5 InvalidConfig: in "db", unknown key "init-method".', 'Did you mean "init"?'],
  [
    'init: open',
    'init: open()',
    '8:11 InvalidConfig: in "db", the init hook "open()" is not a method.',
    'Did you mean "open"?',
  ],
  [
    'pageSize:',
    '- pageSize:',
    '13:7 InvalidConfig: in "repo", properties: expected a map, but found a list.',
    'Write it as { name: value }.',
  ],
  [
    'db.url',
    'db.uri',
    '7:14 UnresolvedPlaceholder: no source has the setting "db.uri".',
    'Needed by "db" (argument 1).',
    'Did you mean "db.url"?',
    'The variable DB_URI would set it.',
  ],
  [
    '\n  locations:',
    '',
    '1:16 InvalidConfig: placeholders: expected a map, but found text.',
    'Write it as { locations: [app.properties] }.',
  ],
]

const started = async (text) => {
  const home = folder({ 'app.yaml': text, 'app.properties': 'db.url=postgres://localhost' })
  const app = loadFile(join(home, 'app.yaml'), { system: {} })
  return TE.flatMap(app, (definitions) => start(definitions, { classes: { Database, Repo } }))()
}

suite('a typical mistake in a YAML bean file', (test) => {
  test('is not in the file that the others start from', async () => {
    same(right(await started(FILE)).beans.repo.pageSize, 20)
  })

  for (const [good, bad, ...message] of MISTAKES)
    test(`gives one message: ${JSON.stringify(bad)} for ${JSON.stringify(good)}`, async () => {
      ok(FILE.includes(good))
      same(only(await started(FILE.replace(good, () => bad))).replace(/^.*app\.yaml:/, ''), message.join('\n'))
    })
})
