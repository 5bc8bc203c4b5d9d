import { setTimeout as sleep } from 'node:timers/promises'
import { ADAPTERS } from '../../dialect/spring/registry.js'
import type { BeanError } from '../../errors/errors.js'
import { failure, type Result } from '../../errors/result.js'
import { runWith } from '../../hosts/node/run.js'
import { plan, reload } from '../../index.js'
import { type Control, controlOf } from '../../resolver/control.js'
import type { BeanEvent } from '../../resolver/language/processors.js'
import type { Context } from '../../typing/context.js'
import { printable } from '../graph/render.js'
import type { Call, Flags } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject, type Project } from './project.js'
import { changedSince, type Stamps, stampsOf } from './stamps.js'
import { err, out } from './terminal.js'

const POLL = 200

/**
 * A project, with stamps from before its files were read, so that no change falls between the two. Which files those
 * are is known only from reading, so one that brings new paths is read again.
 */
const openWatched = async (file: string, flags: Flags, known: Iterable<string>): Promise<[Project, Stamps]> => {
  const stamps = stampsOf(known)
  const project = await openProject(file, flags)
  if ([...project.paths].every((path) => stamps.has(path))) return [project, stamps]
  const wider = stampsOf(project.paths)
  return [await openProject(file, flags), wider]
}

/** An editor may write in several steps. A file that is written without end is read all the same. */
const settled = async (paths: ReadonlySet<string>): Promise<void> => {
  for (let tries = 0; tries < 20; tries++) {
    const stamps = stampsOf(paths)
    await sleep(POLL / 4)
    if (!changedSince(stamps, paths).length) return
  }
}

const planOf = (project: Project): Result<unknown> => {
  const planned =
    project.isPartial || project.importErrors.length ? undefined : plan(project.definitions, project.options)
  return planned?._tag === 'Right' ? planned : failure(examine(project).errors)
}

export const run = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  let [project, stamps]: [Project, Stamps] = flags.watch
    ? await openWatched(file, flags, [])
    : [await openProject(file, flags), new Map()]
  let events: BeanEvent[] | undefined
  let control: Control | undefined

  const observe = (event: BeanEvent): void => {
    if (event.id.startsWith(ADAPTERS)) return
    // Beans of a request or a job would drown the rest.
    if (control && !events && !control.isSingleton(event.id)) return
    events?.push(event)
    out.line(
      `${event._tag.toLowerCase()} ${printable(event.id)} ${out.paint('dim', `in ${event.duration.toFixed(1)} ms`)}`,
    )
  }

  const warn = (warnings: ReadonlyArray<BeanError>): Promise<void> =>
    printReport(warnings, project, flags.encoding, 'warning')

  const reloadFrom = async (context: Context): Promise<void> => {
    const planned = planOf(project)
    events = []
    const result = planned._tag === 'Left' ? planned : await reload(context, planned.right as never)()
    const idsOf = (tag: BeanEvent['_tag']): Set<string> =>
      new Set(events?.filter(({ _tag }) => _tag === tag).map(({ id }) => printable(id)))
    const [started, stopped] = [idsOf('Started'), idsOf('Stopped')]
    events = undefined
    const gone = [...stopped].filter((id) => !started.has(id))
    if (result._tag === 'Right') {
      if (control?.warnings().length) await warn(control.warnings())
      out.line(
        `Reloaded: rebuilt ${[...started].join(', ') || 'nothing'}${gone.length ? `; stopped ${gone.join(', ')}` : ''}.`,
      )
      return
    }
    await printReport(result.left, project, flags.encoding)
    if (control?.isOpen()) err.line('Still running with the last good definitions.')
  }

  const watch = async (context: Context): Promise<void> => {
    out.line('Watching for changes.')
    while (control?.isOpen()) {
      await sleep(POLL)
      const { paths } = project
      if (!changedSince(stamps, paths).length) continue
      await settled(paths)
      const before = stamps
      ;[project, stamps] = await openWatched(file, flags, paths)
      // A folder also changes with files that nothing reads, such as logs.
      const files = [...paths, ...project.paths].filter(
        (path) => !(before.get(path)?.isFolder && stamps.get(path)?.isFolder),
      )
      if (paths.size === project.paths.size && !changedSince(before, files).length) continue
      if (control.isOpen()) await reloadFrom(context)
    }
  }

  const onStart = (context: Context): Promise<void> | undefined => {
    control = controlOf(context)
    out.line(out.paint('green', `${file} is running.`))
    return flags.watch ? watch(context) : undefined
  }
  let errors: ReadonlyArray<BeanError> = []
  await runWith(
    planOf(project),
    { observe, onStart },
    (found) => {
      errors = found
    },
    warn,
  )
  if (errors.length) await printReport(errors, project, flags.encoding)
  return errors.length ? 1 : 0
}
