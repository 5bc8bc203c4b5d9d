// Decorated classes, found by scanning a folder and wired by their types.
// `beanfold classes garage --out classes.generated.ts` writes the module that holds those types.
import { fillPlaceholders } from 'beanfold'
import { run, scan } from 'beanfold/node'
import { classes } from './classes.generated.js'

await run(scan(new URL('./garage', import.meta.url)), {
  classes,
  transformers: [fillPlaceholders([{ 'engine.power': '90' }])],
})
