import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/**/*.test.mjs"], maxWorkers: "100%", testTimeout: 300_000, hookTimeout: 120_000 },
});
