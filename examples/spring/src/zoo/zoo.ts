export class Animal {
  name!: string
  age!: number
}

export interface Announcer {
  announce(text: string): void
}

export class Loudspeaker implements Announcer {
  announce(text: string): void {
    console.log(text)
  }
}

export class Zoo {
  constructor(
    private readonly name: string,
    private readonly announcer: Announcer,
    private readonly animals: Animal[],
  ) {}

  afterPropertiesSet(): void {
    const animals = this.animals.map(({ name, age }) => `${name}, ${age + 1} next year`)
    this.announcer.announce(`${this.name} opens with ${animals.join(' and ')}`)
  }

  destroy(): void {
    this.announcer.announce(`${this.name} closes`)
  }
}
