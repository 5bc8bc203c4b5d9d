// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, for users of another framework
/** @ts-ignore The peer is optional. */
import type { NextFunction, Request, Response } from 'express'
import type { Unchecked } from '../../typing/typed.js'
import type { AnyContext, ScopeOf } from '../node/typing.js'
import { opener, type RequestScope } from './scopes.js'
import { server } from './serve.js'
import type { ScopeArguments } from './typing.js'

/** Express middleware that gives each request a scope at `response.locals.scope`, and closes it after the reply. */
export const expressScopes = <C extends AnyContext, R = unknown, Told = unknown>(
  context: C,
  ...rest: ScopeArguments<C, Request, R, Told>
): ((
  request: Request<Unchecked>,
  response: Response<Unchecked, { scope: ScopeOf<C> }>,
  next: NextFunction,
) => void) => {
  const serve = server(context, opener<Request>(context, rest))
  return (request, response, next) => {
    const keep = ({ scope }: RequestScope): void => {
      response.locals.scope = scope as ScopeOf<C>
    }
    serve(request, request, response, keep, next)
  }
}
