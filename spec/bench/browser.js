// Bundles the README's example, weighs it, and runs it in Chromium under a policy that forbids eval.
// The browser is $CHROMIUM, or `chromium` on the PATH.
import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { printTable } from './table.js'

const [, example, expected] = /```ts\n(.*?)```\s*```text\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))

const bundle = (options) =>
  build({
    stdin: { contents: example, loader: 'ts', resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
    ...options,
  })

// The paths of tsconfig.json lead to the sources, where each module is still a file of its own. Users get dist/.
const [{ text: code }] = (await bundle({ tsconfigRaw: {} })).outputFiles
const { metafile } = await bundle({ tsconfig: 'tsconfig.json' })

const parts = {}
for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
  const part = /(?<=node_modules\/)[^/]+|(?<=^lib\/)[^/]+(?=\/)/.exec(path)?.[0]
  if (part) parts[part] = (parts[part] ?? 0) + bytesInOutput
}

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`
printTable([
  ['bundle', 'minified', 'gzipped'],
  ["The README's first example", kB(Buffer.byteLength(code)), kB(gzipSync(code, { level: 9 }).length)],
])
printTable([
  ['part', 'minified'],
  ...Object.entries(parts)
    .filter(([, bytes]) => bytes)
    .sort(([, a], [, b]) => b - a)
    .map(([part, bytes]) => [part, kB(bytes)]),
])

const FILES = {
  '/': ['text/html', '<pre></pre><script src="/setup.js"></script><script type="module" src="/app.js"></script>'],
  '/app.js': ['text/javascript', code],
  '/setup.js': [
    'text/javascript',
    `console.log = console.error = (text) => document.querySelector('pre').append(text + '\\n')
    try { eval('1') } catch { console.log('eval is forbidden') }`,
  ],
}
const server = createServer(({ url }, response) => {
  const [type, body] = FILES[url] ?? ['text/plain', '']
  response
    .writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': "default-src 'self'" })
    .end(body)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
const profile = mkdtempSync(join(tmpdir(), 'beanfold-'))
try {
  const { stdout } = await promisify(execFile)(
    process.env.CHROMIUM ?? 'chromium',
    [
      ...'--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync'.split(
        ' ',
      ),
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      `--user-data-dir=${profile}`,
      '--dump-dom',
      `http://127.0.0.1:${server.address().port}/`,
    ],
    { timeout: 60_000 },
  )
  const printed = /<pre>(.*)<\/pre>/s.exec(stdout)?.[1].replaceAll('&gt;', '>')
  if (printed !== `eval is forbidden\n${expected}`) throw new Error(`Chromium printed:\n${printed}`)
  console.log('It prints the same in Chromium, with eval forbidden.')
} finally {
  server.close()
  rmSync(profile, { recursive: true, force: true, maxRetries: 3 })
}
