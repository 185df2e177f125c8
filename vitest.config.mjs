import { defineConfig } from "vitest/config";
import { leftOutReporter } from "./test/support/left-out.mjs";

// A file's name gives its tier.
const LONG = "test/**/*.long.test.mjs";
const hookTimeout = 120_000;

export default defineConfig({
  test: {
    maxWorkers: "100%",
    reporters: ["default", leftOutReporter],
    // The tiers do not extend the settings above, or their number of workers would override the command line's.
    projects: [
      { test: { name: "quick", include: ["test/**/*.test.mjs"], exclude: [LONG], testTimeout: 300_000, hookTimeout } },
      { test: { name: "long", include: [LONG], testTimeout: 600_000, hookTimeout } },
    ],
  },
});
