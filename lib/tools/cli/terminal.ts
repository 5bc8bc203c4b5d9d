const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 }

export type Paint = (style: keyof typeof CODES, text: string) => string

export interface Stream {
  readonly line: (text: string) => void
  readonly paint: Paint
}

const streamOf = (stream: NodeJS.WriteStream): Stream => {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
  return {
    line: (text) => void stream.write(`${text}\n`),
    paint: (style, text) => (hasColour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text),
  }
}

export const out: Stream = streamOf(process.stdout)
export const err: Stream = streamOf(process.stderr)

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`
