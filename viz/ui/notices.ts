/** What the page says over the picture: that it is loading, or what went wrong. */
import { byId } from "./dom.js";

export function showProblem(message: string | undefined): void {
  Object.assign(byId("problem"), { hidden: message === undefined, textContent: message ?? "" });
}

/** With no `fraction`, how long it will take is not known. */
export function showLoading(message: string | undefined, fraction?: number): void {
  byId("loading").hidden = message === undefined;
  byId("loading-text").textContent = message ?? "";
  if (fraction === undefined) byId("loading-bar").removeAttribute("value");
  else byId<HTMLProgressElement>("loading-bar").value = fraction;
}
