import { upgradeWebSocket, websocket } from 'hono/bun'
import { appOf } from './hono.js'

const app = appOf({ upgradeWebSocket, replies: { file: () => new Response(Bun.file('digits.txt')) } })
const { port } = Bun.serve({ fetch: app.fetch, websocket, hostname: '127.0.0.1', port: 0 })
console.log(JSON.stringify({ port }))
