export class Clock {
  constructor(readonly hour: number) {}
}

export class Greeter {
  audience = ''

  constructor(readonly clock: Clock) {}

  greet(): string {
    return `Good ${this.clock.hour < 12 ? 'morning' : 'afternoon'}, ${this.audience}`
  }
}
