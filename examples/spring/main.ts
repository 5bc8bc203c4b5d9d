// A Spring beans.xml and its .properties file, unchanged, with TypeScript classes behind the Java names.
import { loadFile, run } from 'beanfold/node'

class Animal {
  name = ''
  age = 0
}

class Zoo {
  #animals: Animal[] = []

  constructor(readonly name: string) {}

  setAnimals(animals: Animal[]): void {
    this.#animals = animals
  }

  open(): void {
    console.log(
      `${this.name} opens with ${this.#animals.map(({ name, age }) => `${name}, ${age + 1} next year`).join(' and ')}`,
    )
  }

  close(): void {
    console.log(`${this.name} closes`)
  }
}

await run(loadFile(new URL('./beans.xml', import.meta.url)), {
  classes: { 'com.example.zoo.Animal': Animal, 'com.example.zoo.Zoo': Zoo },
})
