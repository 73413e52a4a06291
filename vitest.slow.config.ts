import { defineConfig } from "vitest/config";
import quick from "./vitest.config.js";

export default defineConfig({
  ...quick,
  test: {
    ...quick.test,
    include: ["test/**/*.slow.test.ts"],
    exclude: [],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
