// Loading a file whose classes are named by module path.
import { report, start } from 'beanfold'
import { importClasses, loadFile } from 'beanfold/node'
import { pipe } from 'fp-ts/lib/function.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { Greeter } from './greeter.js'

const greeting = pipe(
  loadFile(new URL('./app.yaml', import.meta.url)),
  TE.flatMap((definitions) =>
    pipe(
      importClasses(definitions),
      TE.flatMap((classes) => start(definitions, { classes })),
    ),
  ),
  TE.flatMapEither((context) => context.get('greeter', Greeter)),
  TE.match(report, (greeter) => greeter.greet()),
)

console.log(await greeting())
