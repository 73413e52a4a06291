// The tests of the public interface again, on the modules that bundlers get: those have short names and their own saxes.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import quick from "../../vitest.config.js";

const modules = fileURLToPath(new URL("../../dist/modules", import.meta.url));

export default defineConfig({
  ...quick,
  resolve: {
    alias: [
      { find: /^xml-bindery$/, replacement: `${modules}/index.js` },
      { find: /^xml-bindery\/(\w+)$/, replacement: `${modules}/$1/index.js` },
      { find: /^(?:\.\.\/)+src\/(.*)$/, replacement: `${modules}/$1` },
    ],
  },
  test: {
    ...quick.test,
    include: [
      "test/{binding,decorators,documents,dom,edit,java,json,node,recover,soap,validate,xsd/generate}/*.test.ts",
    ],
    server: { deps: { external: [/dist\/modules/] } },
  },
});
