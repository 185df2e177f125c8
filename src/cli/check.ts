import { within } from "../errors.js";
import { prepare } from "../io/run-case.js";
import { type CaseFlags, loadWithFlags } from "./common.js";
import { describeSetup, warningsOf } from "./report.js";

export async function check(name: string, flags: CaseFlags): Promise<void> {
  const description = await loadWithFlags(name, flags);
  const simulation = within(name, () => prepare(description, { threads: 1 }));
  simulation.dispose();
  console.log(`${name} is ready to run.\n${describeSetup(simulation)}`);
  for (const warning of warningsOf(simulation)) console.error(warning);
}
