export { expressScopes } from './express.js'
export { fastifyScopes } from './fastify.js'
export { honoScopes } from './hono.js'
