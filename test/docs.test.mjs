import { expect, test } from "vitest";
import { scratch, strandline } from "./support/index.mjs";
import { examples } from "./support/manual.mjs";

test.each(["cases.md", "adapt.md", "coasts.md"])("the cases in %s pass their check", (page) => {
  const cases = examples(page, "yaml");
  expect(cases).not.toHaveLength(0);
  for (const text of cases)
    expect(strandline(scratch({ "case.yaml": text }), "check", "case.yaml")).toMatchObject({ status: 0, stderr: "" });
});
