import { fillPlaceholders, orThrow, use } from 'beanfold'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { app } from './app.js'

const values = { 'users.db.url': 'db://users', 'orders.db.url': 'db://orders' }

const program = use(
  app,
  (beans) => {
    beans['users.repo'].add('guest')
    return TE.right(beans.checkout.buy('guest', 'tea'))
  },
  { transformers: [fillPlaceholders([values])] },
)

console.log(orThrow(await program()))
