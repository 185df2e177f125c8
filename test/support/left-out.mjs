/** A reporter that says why tests were left out. In CI it fails the run if any was, however that came about. */
export const leftOutReporter = {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap(({ children }) => [...children.allTests("skipped")]);
    const isFault = process.env.CI === "true";
    const lines = new Map();
    for (const test of skipped) {
      const reason = test.result().note ?? test.meta().reason ?? "skipped, filtered out, or its set-up failed";
      const line = `${test.module.relativeModuleId}${isFault ? ` > ${test.fullName}` : ""}: ${reason}`;
      lines.set(line, (lines.get(line) ?? 0) + 1);
    }
    for (const [line, count] of lines) console.error(`${count} left out of ${line}`);
    if (!isFault || skipped.length === 0) return;
    console.error("In CI, a test that is left out is a failure.");
    process.exitCode = 1;
  },
};
