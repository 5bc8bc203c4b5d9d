// The application that every platform serves. It notes in `log` what each user's request sees.
import { define, orThrow, ref, resolve, scoped, singleton, supplied } from 'beanfold'
import { fromScope } from 'beanfold/node'

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

const logs = new Map()
export const logOf = (user) => logs.get(user) ?? logs.set(user, []).get(user)

class Visit {
  isOpen = true
  constructor(readonly user) {}
  async close() {
    this.isOpen = false
    logOf(this.user).push('closing')
    await sleep(20)
    logOf(this.user).push('closed')
  }
}

class Notes {
  constructor(readonly visit) {}
  /** Notes an event, and throws unless the current scope has a visit that is still open. */
  add(event) {
    const { user, isOpen } = this.visit()
    if (!isOpen) throw new Error(`the visit of ${user} was closed before ${event}`)
    logOf(user).push(event)
    return `${event} ${user};`
  }
}

export const context: any = orThrow(
  resolve(
    define({
      user: supplied<string>(),
      visit: scoped(Visit, [ref('user')], { destroy: 'close' }),
      notes: singleton(Notes, [fromScope(ref('visit'))]),
    }),
  ),
)

export const note = (event) => context.beans.notes.add(event)
