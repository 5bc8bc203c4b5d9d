// Typical mistakes in examples/reader, each with the words that the compiler must have for it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ok, ROOT } from '../support.js'

/** What app.ts has, what a new user writes in its place, and the words that the one error must have. */
export const MISTAKES = [
  ["  prices: settings('prices', Prices),\n", '', "the program needs 'prices', but no bean has that id"],
  ["refs('file', 'log')", "refs('file')", "bean 'ledger' argument 1 lacks the key 'log'"],
  ["refs('file', 'log')", "refs('file', 'logger')", "bean 'ledger' argument 1 needs 'logger', but no bean has that id"],
  [", [refs('file', 'log')]", '', "bean 'ledger' is given too few arguments (0)"],
  [
    'task(closeFile)',
    'closeFile',
    "bean 'file' destroy hook returns a TaskEither or an IOEither, which would never run: write task(...) around it",
  ],
  [
    'task(closeFile)',
    "task('close')",
    "bean 'file' destroy hook is a task, but 'close' returns no Task, TaskEither or IOEither: leave task out",
  ],
  ['destroy:', 'release:', "bean 'file' has the unknown option 'release'"],
  [
    'taskEitherFactory(makeLedger)',
    'makeLedger',
    'a function needs factory, asyncFactory, eitherFactory or taskEitherFactory around it',
  ],
  [
    'taskEitherFactory(makeLedger)',
    'factory(makeLedger)',
    "the program is given bean 'ledger' of the wrong type",
    'expected: Ledger; got: TaskEither<LedgerFailed, Ledger>',
  ],
  [
    'value(consoleLog)',
    "value('console')",
    "the program is given bean 'log' of the wrong type",
    'expected: Log; got: "console"',
  ],
  [
    "'ledger', LedgerSettings",
    "'ledger', Prices",
    "bean 'file' argument 1 is given a value of the wrong type",
    'expected: { path: string; }; got: { path: number; }',
  ],
  ['ledger: singleton', 'ledger: scoped', "the program needs 'ledger', but that bean is not built at the start"],
]

const IMPORTS = "import { factory, scoped } from 'beanfold'\n"

const read = (name) => readFileSync(join(ROOT, 'examples/reader', name), 'utf8')

/** A copy of the example for each mistake, by path. */
export const mistakenCopies = (root) =>
  Object.fromEntries(
    MISTAKES.flatMap(([good, bad], index) => {
      ok(read('app.ts').includes(good), good)
      const copy = (name) => (name === 'app.ts' ? IMPORTS + read(name).replace(good, bad) : read(name))
      return ['app.ts', 'main.ts', 'ledger.ts', 'log.ts', 'shop.ts'].map((name) => [
        `${root}/${index}/${name}`,
        copy(name),
      ])
    }),
  )
