// SIGINT and SIGTERM, as the user meant them.

/**
 * A terminal signals a whole group of processes, and npm or `node --watch` then pass the same signal on to their child.
 * Signals this many milliseconds apart, or fewer, are one.
 */
const ECHO = 100

/**
 * Calls `stop` at the first signal, and ends the process at a later one. It gives the function that stops listening.
 * `stop` waits for the echo: it could else arrive behind a hook that blocks, or when nobody listens any more.
 */
export const onSignals = (stop: (signal: string) => void): (() => void) => {
  let isStopping = false
  let timer: NodeJS.Timeout | undefined
  const begin = (signal: string): void => {
    isStopping = true
    stop(signal)
  }
  const listener = (signal: string): void => {
    if (isStopping) process.exit(signal === 'SIGINT' ? 130 : 143)
    // In a busy process the timer may be due before an echo has been delivered; an immediate comes after both.
    timer ??= setTimeout(() => setImmediate(begin, signal), ECHO)
  }
  process.on('SIGINT', listener).on('SIGTERM', listener)
  return () => {
    clearTimeout(timer)
    process.off('SIGINT', listener).off('SIGTERM', listener)
  }
}
