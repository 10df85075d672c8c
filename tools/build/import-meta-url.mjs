// Stands in for `import.meta.url`, which CommonJS lacks and yargs reads.
import { pathToFileURL } from 'node:url';

export const importMetaUrl = /* @__PURE__ */ (() => pathToFileURL(__filename).href)();
