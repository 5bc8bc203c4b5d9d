// Composing in code: modules, settings, and a fake swapped in.
import {
  define,
  fillPlaceholders,
  int,
  merge,
  placeholder,
  prototype,
  ref,
  replace,
  report,
  resolve,
  singleton,
  value,
} from 'beanfold'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'

interface Mailer {
  send(text: string): string
}

class SmtpMailer implements Mailer {
  constructor(
    readonly host: string,
    readonly port: number,
  ) {}

  send(text: string): string {
    return `${text} (through ${this.host}:${this.port})`
  }
}

class Order {
  constructor(
    readonly mailer: Mailer,
    readonly currency: 'EUR' | 'USD',
  ) {}

  confirm(amount: number): string {
    return this.mailer.send(`You paid ${amount} ${this.currency}`)
  }
}

const mail = define({
  mailer: singleton(SmtpMailer, [placeholder('smtp.host'), placeholder('smtp.port', { as: int, default: 25 })]),
})
const sales = define({ order: prototype(Order, [ref('mailer'), value('EUR')]) })
const app = merge(mail, sales)

pipe(
  app,
  fillPlaceholders([{ 'smtp.host': 'mail.example' }]),
  E.flatMap(resolve),
  E.flatMap((context) => context.get('order')),
  E.match(report, (order) => order.confirm(12)),
  console.log,
)

pipe(
  resolve(replace(app, { mailer: value({ send: (text: string) => `${text} (not sent)` }) })),
  E.flatMap((context) => context.get('order')),
  E.match(report, (order) => order.confirm(12)),
  console.log,
)
