import { AsyncLocalStorage } from 'node:async_hooks'
import type { Storage } from '../../resolver/fold/state.js'

/** Where a context keeps its current scope. The core cannot make one, since it imports nothing of Node's. */
export const newStorage = (): Storage => new AsyncLocalStorage()
