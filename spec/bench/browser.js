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

const [, example, expected] = /```ts\n(.*?)```\s*```text\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))

const bundle = async (alias) => {
  const stdin = { contents: example, loader: 'ts', resolveDir: '.' }
  const { outputFiles } = await build({
    stdin,
    alias,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    tsconfigRaw: {},
  })
  return outputFiles[0].text
}
const weight = (code) => `${(gzipSync(code, { level: 9 }).length / 1000).toFixed(1)} kB gzipped`

const code = await bundle({})
console.log(
  `The README's example: ${weight(code)}; ${weight(await bundle({ 'fp-ts/lib': 'fp-ts/es6' }))} with fp-ts/lib aliased to fp-ts/es6.`,
)

// From the sources, where each module is still a file of its own.
const { metafile } = await build({
  stdin: { contents: example, loader: 'ts', resolveDir: '.' },
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
  metafile: true,
  tsconfig: 'tsconfig.json',
})
const parts = {}
for (const [path, { bytesInOutput }] of Object.entries(Object.values(metafile.outputs)[0].inputs)) {
  const part = path.split('/')[1] ?? 'example'
  parts[part] = (parts[part] ?? 0) + bytesInOutput
}
console.log(
  `Minified, before gzip: ${Object.entries(parts)
    .map(([part, bytes]) => `${part} ${(bytes / 1000).toFixed(1)} kB`)
    .join(', ')}.`,
)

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
