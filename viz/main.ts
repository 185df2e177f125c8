/** Runs the built-in case named by `?case=` in the page, and draws its nodes as it goes. */
import { builtinCases, parseCase, Simulation } from "strandline";
import { CloudScene } from "./scene.js";

const status = document.querySelector("#status") as HTMLElement;

async function play(name: string): Promise<void> {
  const runnable = builtinCases.filter(({ needsData }) => !needsData);
  const text = runnable.find((known) => known.name === name)?.text;
  if (!text) throw new Error(`Set ?case= to one of ${runnable.map((known) => known.name).join(", ")}`);
  const simulation = new Simulation(await parseCase(text));
  const scene = new CloudScene(document.body, simulation.water, simulation.wetDepth);
  await simulation.run({
    onFrame: async ({ time, water, runup }) => {
      scene.show(water);
      const height = runup.max === null ? "" : `, run-up ${runup.max.toPrecision(4)} m`;
      status.textContent = `${name}: t = ${time.toFixed(2)} s${height}`;
      await new Promise(requestAnimationFrame);
    },
  });
  status.textContent += `\nDone in ${simulation.steps} steps.`;
}

play(new URLSearchParams(location.search).get("case") ?? "planar-bowl").catch((error: Error) => {
  status.textContent = error.message;
});
