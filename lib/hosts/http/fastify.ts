// biome-ignore lint/suspicious/noTsIgnore: it stays in the declarations, for users of another framework
/** @ts-ignore The peer is optional. */
import type { FastifyPluginCallback, FastifyRequest } from 'fastify'
import { isFunction } from '../../definitions/data.js'
import type { Errors } from '../../errors/errors.js'
import { report } from '../../errors/report.js'
import type { AnyContext } from '../node/typing.js'
import { hookHolder } from './fastify-hooks.js'
import { opener, printErrors, type RequestScope } from './scopes.js'
import { server } from './serve.js'
import type { ScopeArguments } from './typing.js'

/** The logger that Fastify has by default prints nothing, and has no level. */
const log = (errors: Errors, request: FastifyRequest): void =>
  request.log.level
    ? request.log.error(`The scope of a request failed to close: ${report(errors)}`)
    : printErrors(errors)

/** A Fastify plugin that gives each request a scope at `request.scope`, and closes it after the reply. */
export const fastifyScopes = <C extends AnyContext, R = unknown, Told = unknown>(
  context: C,
  ...rest: ScopeArguments<C, FastifyRequest, R, Told>
): FastifyPluginCallback => {
  // Registered without being called, this function is given the app, the options and Fastify's `done`.
  const [, refuse] = rest as unknown[]
  if (isFunction(refuse) && isFunction((context as { addHook?: unknown } | undefined)?.addHook))
    refuse(new Error('fastifyScopes is not itself a plugin. Write app.register(fastifyScopes(context, values)).'))
  const serve = server(context, opener<FastifyRequest>(context, rest, log))
  const holdForHooks = hookHolder()
  const plugin: FastifyPluginCallback = (app, _, done) => {
    if (!app.hasRequestDecorator('scope')) app.decorateRequest('scope', null)
    app.addHook('onRequest', (request: FastifyRequest & { scope?: unknown }, reply, next) => {
      const keep = (opened: RequestScope): void => {
        request.scope = opened.scope
        holdForHooks(request, opened)
      }
      serve(request, request.raw, reply.raw, keep, next, reply)
    })
    done()
  }
  // Without `skip-override`, the hook would hold only for routes inside the plugin.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'beanfold',
  })
}
