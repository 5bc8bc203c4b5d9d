import { serve, upgradeWebSocket } from '@hono/node-server'
import { WebSocketServer } from 'ws'
import { appOf } from './hono.js'

const websocket = { server: new WebSocketServer({ noServer: true }) }
serve({ fetch: appOf({ upgradeWebSocket }).fetch, websocket, hostname: '127.0.0.1', port: 0 }, ({ port }) =>
  console.log(JSON.stringify({ port })),
)
