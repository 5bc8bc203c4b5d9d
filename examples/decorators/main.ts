// Decorated classes, found by scanning a folder.
import { fillPlaceholders } from 'beanfold'
import { run, scan } from 'beanfold/node'

await run(scan(new URL('./garage', import.meta.url)), { transformers: [fillPlaceholders([{ 'engine.power': '90' }])] })
