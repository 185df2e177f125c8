import { defineConfig } from "vitest/config";
import { leftOutReporter } from "./test/support/left-out.mjs";

// A file's name gives its tier.
const LONG = "test/**/*.long.test.mjs";

export default defineConfig({
  test: {
    maxWorkers: "100%",
    hookTimeout: 120_000,
    reporters: ["default", leftOutReporter],
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.mjs"], exclude: [LONG], testTimeout: 300_000 },
      },
      { extends: true, test: { name: "long", include: [LONG], testTimeout: 600_000 } },
    ],
  },
});
