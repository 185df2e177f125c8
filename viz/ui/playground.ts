/** With no run given: choose or write a case, and watch it being solved. */
import { builtinCases, methodNames } from "strandline";
import { LiveRun } from "../data/live-run.js";
import { storeState, type ViewState } from "../state.js";
import { Viewer } from "../viewer.js";
import { byId, element } from "./dom.js";
import { showLoading, showProblem } from "./notices.js";

const FIRST_CASE = "conical-island";

export function openPlayground(state: ViewState): void {
  const cases = builtinCases.filter(({ needsData }) => !needsData);
  const [choice, method] = ["case", "method"].map((id) => byId<HTMLSelectElement>(id));
  const [spacing, text] = [byId<HTMLInputElement>("spacing"), byId<HTMLTextAreaElement>("text")];
  const textOf = (name: string): string | undefined => cases.find((known) => known.name === name)?.text;
  let run: LiveRun | undefined;
  let viewer: Viewer | undefined;

  const solve = async (changes: Partial<ViewState>): Promise<void> => {
    Object.assign(state, {
      case: choice.value,
      method: method.value || undefined,
      spacing: spacing.value.trim() || undefined,
      text: text.value === textOf(choice.value) ? undefined : text.value,
    });
    storeState(state);
    run?.close();
    viewer?.pause();
    showProblem(undefined);
    showLoading("Laying nodes…");
    const set = {
      ...(state.method && { method: state.method }),
      ...(state.spacing && { "nodes.spacing": state.spacing }),
    };
    const started = new LiveRun(choice.value, { text: text.value, set });
    run = started;
    try {
      await started.ready;
      viewer?.dispose();
      viewer = new Viewer([started], Object.assign(state, changes));
      await viewer.start();
    } catch (error) {
      started.close();
      showProblem((error as Error).message);
    }
    showLoading(undefined);
  };
  const rewound = { time: 0, pick: undefined };

  choice.replaceChildren(...cases.map(({ name, title }) => element("option", { value: name, title }, name)));
  method.append(...methodNames.map((name) => element("option", { value: name }, name)));
  choice.value = state.case !== undefined && textOf(state.case) ? state.case : FIRST_CASE;
  method.value = state.method !== undefined && methodNames.includes(state.method) ? state.method : "";
  spacing.value = state.spacing ?? "";
  text.value = state.text ?? textOf(choice.value) ?? "";
  choice.onchange = () => {
    [text.value, spacing.value] = [textOf(choice.value) ?? "", ""];
    void solve({ ...rewound, camera: undefined, range: undefined, heights: undefined, waves: undefined });
  };
  method.onchange = () => solve(rewound);
  byId("playground").onsubmit = (event) => {
    event.preventDefault();
    void solve(rewound);
  };
  byId("stop").onclick = () => {
    run?.close();
    showLoading(undefined);
  };
  byId("playground").hidden = false;
  if (state.case === undefined || textOf(state.case)) void solve({});
  else {
    showLoading(undefined);
    showProblem(`The playground has no case "${state.case}". Choose one from the list.`);
  }
}
