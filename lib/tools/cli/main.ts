#!/usr/bin/env node
import { createRequire } from 'node:module'
import { messageOf } from '../../errors/causes.js'
import { type Call, type Command, help, parse } from './arguments.js'
import { check } from './check.js'
import { classes } from './classes/index.js'
import { convert } from './convert.js'
import { explain } from './explain.js'
import { graph } from './graph.js'
import { run } from './run.js'
import { settings } from './settings/index.js'
import { err, out } from './terminal.js'
import { types } from './types.js'

const COMMANDS: Readonly<Record<Command, (call: Call) => Promise<number>>> = {
  check,
  run,
  graph,
  explain,
  settings,
  types,
  classes,
  convert,
}

const main = async (args: ReadonlyArray<string>): Promise<number> => {
  const parsed = parse(args)
  if (parsed._tag === 'Left') {
    err.line(args.length ? `beanfold: ${parsed.left}\nSee beanfold --help.` : help())
    return 2
  }
  const { command, flags } = parsed.right
  if (command && !flags.help && !flags.version) return COMMANDS[command](parsed.right)
  out.line(flags.version ? createRequire(import.meta.url)('beanfold/package.json').version : help(command))
  return 0
}

const flushed = (stream: NodeJS.WriteStream): Promise<unknown> => new Promise((resolve) => stream.write('', resolve))

// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

void main(process.argv.slice(2))
  .catch((cause) => {
    err.line(`beanfold: ${messageOf(cause)}`)
    return 1
  })
  .then(async (code) => {
    await Promise.all([flushed(process.stdout), flushed(process.stderr)])
    // A module that was imported for its classes may have left a timer or a socket open.
    process.exit(code)
  })
