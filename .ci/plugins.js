// The esbuild plugins of build.js.
import { readFileSync } from 'node:fs'
import { createRequire, isBuiltin } from 'node:module'
import { dirname, resolve } from 'node:path'

const require = createRequire(import.meta.url)

/**
 * Chunks are cut by which entry points reach a file, and Node pays for each chunk that it loads. So every file outside
 * the core is made to reach all of the core, which then stays in one piece.
 */
export const wholeCore = ({ index, ...others }) => ({
  name: 'whole core',
  setup(bundler) {
    const outside = Object.values(others).map((path) => resolve(dirname(path)))
    const line = `\nimport ${JSON.stringify(resolve(index))}`
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      outside.some((folder) => path.startsWith(folder))
        ? { contents: readFileSync(path, 'utf8') + line, loader: 'ts' }
        : undefined,
    )
  },
})

/** io-ts loads both of these modules of fp-ts in any case. */
const PEERS = { either: 'fp-ts/lib/Either.js', fn: 'fp-ts/lib/function.js', ioTs: 'io-ts' }

/** The text of peers.cjs. Unlike calls of `createRequire`, it can be followed by a tool that traces or bundles. */
export const PEERS_FILE = Object.entries(PEERS)
  .map(([key, name]) => `exports.${key} = require('${name}')\n`)
  .join('')

/**
 * Takes fp-ts and io-ts from peers.cjs. They are CommonJS, and to import them Node would first scan their text for the
 * names of their exports, which takes longer than running them. Either way gives the instances that the user has.
 */
export const requiredPeers = {
  name: 'required peers',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/peers\.cjs$/ }, ({ path }) => ({ path, external: true }))
    bundler.onResolve({ filter: /^(fp|io)-ts/ }, ({ path }) => {
      const key = Object.keys(PEERS).find((each) => PEERS[each] === path)
      return key && { path: key, namespace: 'peer' }
    })
    bundler.onLoad({ filter: /./, namespace: 'peer' }, ({ path: key }) => ({
      contents: [
        `import peers from './peers.cjs'\nconst ${key} = (name) => peers.${key}[name]`,
        ...Object.keys(require(PEERS[key])).map(
          (name) => `const ${key}_${name} = /* @__PURE__ */ ${key}('${name}')\nexport { ${key}_${name} as ${name} }`,
        ),
      ].join('\n'),
    }))
  },
}

/** Turns each `require` of one of Node's own modules into an `import`. */
export const importedBuiltins = {
  name: 'imported builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      kind === 'require-call' && isBuiltin(path)
        ? { path: path.replace('node:', ''), namespace: 'builtin' }
        : undefined,
    )
    // It takes two modules, since esbuild allows no `import` in one that sets `module.exports`.
    bundler.onResolve({ filter: /./, namespace: 'builtin' }, ({ path }) => ({ path, namespace: 'imported' }))
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require('./${path}').default`,
    }))
    bundler.onLoad({ filter: /./, namespace: 'imported' }, ({ path }) => ({
      contents: `export { default } from 'node:${path.slice(2)}'`,
    }))
  },
}

/**
 * Bundles in yaml's ESM build. Its exports give Node some 70 files of CommonJS, which take longer to load than the core
 * does, and which fail in a user's ESM bundle.
 */
export const inlinedYaml = {
  name: 'inlined yaml',
  setup(bundler) {
    bundler.onResolve({ filter: /^yaml$/ }, () => ({ path: resolve('node_modules/yaml/browser/index.js') }))
  },
}
