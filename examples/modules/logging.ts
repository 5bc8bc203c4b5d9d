import { defineModule, singleton } from 'beanfold'

export interface Logger {
  info(line: string): void
}

class ConsoleLogger implements Logger {
  info(line: string) {
    console.log(line)
  }
}

export const logging = defineModule('logging', { log: singleton(ConsoleLogger) })
