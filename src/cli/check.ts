import { InputError, show, within } from "../errors.js";
import { prepare } from "../io/run-case.js";
import { type CaseFlags, loadWithFlags } from "./common.js";
import { describeSetup, warningsOf } from "./report.js";

export async function check(name: string, flags: CaseFlags): Promise<void> {
  const description = await loadWithFlags(name, flags);
  const simulation = within(name, () => prepare(description, { threads: 1 }));
  simulation.dispose();
  const [fixed, limit] = [description.time.step ?? 0, simulation.solver.stepLimit(0, 0).step];
  if (fixed > limit)
    throw new InputError(`${name}: time.step: ${fixed} s is unstable from the start; the limit is ${show(limit, 3)} s`);
  console.log(`${name} is ready to run.\n${describeSetup(simulation)}`);
  for (const warning of warningsOf(simulation)) console.error(warning);
}
