import { statSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { type Control, controlOf } from '../container/control.js'
import { plan } from '../container/plan.js'
import { reload } from '../container/reload.js'
import type { Context } from '../definitions/context.js'
import type { BeanEvent } from '../definitions/hooks.js'
import type { BeanError } from '../errors/errors.js'
import { failure, type Result } from '../errors/result.js'
import { printable } from '../graph/render.js'
import { runWith } from '../node/run.js'
import type { Call } from './arguments.js'
import { printReport } from './excerpts.js'
import { examine, openProject, type Project } from './project.js'
import { err, out } from './terminal.js'

const POLL = 200

/** Polling sees an editor's rename, and a file that is not there yet, alike on every system. */
const stampOf = (path: string): string => {
  try {
    const { mtimeMs, size, ino } = statSync(path)
    return `${mtimeMs} ${size} ${ino}`
  } catch {
    return ''
  }
}

const planOf = (project: Project): Result<unknown> => {
  const planned =
    project.isPartial || project.importErrors.length ? undefined : plan(project.definitions, project.options)
  return planned?._tag === 'Right' ? planned : failure(examine(project).errors)
}

export const run = async ({ operands: [file = ''], flags }: Call): Promise<number> => {
  let project = await openProject(file, flags)
  let events: BeanEvent[] | undefined
  let control: Control | undefined

  const observe = (event: BeanEvent): void => {
    // Beans of a request or a job would drown the rest.
    if (control && !events && !control.isSingleton(event.id)) return
    events?.push(event)
    out.line(
      `${event._tag.toLowerCase()} ${printable(event.id)} ${out.paint('dim', `in ${event.duration.toFixed(1)} ms`)}`,
    )
  }

  const reloadFrom = async (context: Context): Promise<void> => {
    project = await openProject(file, flags)
    const planned = planOf(project)
    events = []
    const result = planned._tag === 'Left' ? planned : await reload(context, planned.right as never)()
    const idsOf = (tag: BeanEvent['_tag']): Set<string> =>
      new Set(events?.filter(({ _tag }) => _tag === tag).map(({ id }) => printable(id)))
    const [started, stopped] = [idsOf('Started'), idsOf('Stopped')]
    events = undefined
    const gone = [...stopped].filter((id) => !started.has(id))
    if (result._tag === 'Right') {
      out.line(
        `Reloaded: rebuilt ${[...started].join(', ') || 'nothing'}${gone.length ? `; stopped ${gone.join(', ')}` : ''}.`,
      )
      return
    }
    await printReport(result.left, project, flags.encoding)
    if (control?.isOpen()) err.line('Still running with the last good definitions.')
  }

  const watch = async (context: Context): Promise<void> => {
    const stamps = new Map<string, string>()
    const hasChanged = (): boolean => {
      const before = [...stamps.values()].join()
      for (const path of stamps.keys()) stamps.set(path, stampOf(path))
      return before !== [...stamps.values()].join()
    }
    const track = (): void => {
      for (const path of project.paths) if (!stamps.has(path)) stamps.set(path, stampOf(path))
    }
    track()
    out.line('Watching for changes.')
    while (control?.isOpen()) {
      await sleep(POLL)
      if (!hasChanged()) continue
      // An editor may write in several steps.
      do await sleep(POLL / 4)
      while (hasChanged())
      if (control.isOpen()) await reloadFrom(context)
      track()
    }
  }

  const onStart = (context: Context): Promise<void> | undefined => {
    control = controlOf(context)
    out.line(out.paint('green', `${file} is running.`))
    return flags.watch ? watch(context) : undefined
  }
  let errors: ReadonlyArray<BeanError> = []
  await runWith(planOf(project), { observe, onStart }, (found) => {
    errors = found
  })
  if (errors.length) await printReport(errors, project, flags.encoding)
  return errors.length ? 1 : 0
}
