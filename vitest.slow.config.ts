import { defineConfig } from "vitest/config";
import quick from "./vitest.config.js";

export default defineConfig({
  ...quick,
  test: {
    ...quick.test,
    include: ["test/**/*.slow.test.ts"],
    exclude: [],
    // Some of these weigh the heap.
    isolate: true,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
