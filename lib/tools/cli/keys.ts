/**
 * Makes the printer of an object literal's keys, for generated code. A name that matches `bare` needs no quotes.
 * `__proto__` stands in brackets, since it would set the object's prototype otherwise.
 */
export const keyPrinter =
  (bare: RegExp, quoted: (text: string) => string, bracketsAll = false) =>
  (name: string): string => {
    if (name !== '__proto__' && bare.test(name)) return name
    return name === '__proto__' || bracketsAll ? `[${quoted(name)}]` : quoted(name)
  }
