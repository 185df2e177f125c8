/** The sets of published data, each a folder of the data folder, and whom to credit for them. */
import { suggest } from "../../case/suggest.js";
import { InputError } from "../../errors.js";
import { type PublishedFile, publishedFiles } from "./files.js";

export interface DataSet {
  readonly name: string;
  readonly title: string;
  readonly credit: string;
  readonly files: readonly PublishedFile[];
}

export const dataSets: readonly DataSet[] = [
  {
    name: "chile2010",
    title: "The Maule tsunami of 2010: relief, uplift and one buoy's record",
    credit:
      "NOAA for the ETOPO relief and the DART record, and the USGS for the fault, as the Clawpack team prepared them.",
  },
  {
    name: "composite_beach",
    title: "Solitary waves on a beach of three slopes before a wall",
    credit:
      "Briggs and others (1995) at the US Army Corps of Engineers, Vicksburg; the linear solution follows Kanoglu and Synolakis (1998).",
  },
  {
    name: "conical_island",
    title: "Solitary waves around a conical island: gauges and run-up",
    credit:
      "Briggs, Synolakis, Harkins and Green (1995) at the US Army Corps of Engineers, Vicksburg; the second account of the run-up is that of Liu and others (1995), by way of Ma and others (2019).",
  },
  {
    name: "dem_formats",
    title: "Small elevation files in common formats",
    credit:
      "The GEBCO Compilation Group (2022; not for navigation), NOAA for ETOPO5, and Tozer, Sandwell and others for SRTM15+.",
  },
  {
    name: "global_relief",
    title: "The Earth's relief at 20 minutes of arc",
    credit: "NOAA: ETOPO is from its NGDC, and this copy from its PMEL.",
  },
  {
    name: "monai",
    title: "The 1:400 model of Monai Valley: bed, incoming wave, gauges and run-up",
    credit:
      "Matsuyama and Tanaka (2001) at CRIEPI, Abiko, who gave the data to the Catalina workshop of 2004; the table of run-up is by Yamazaki (2009).",
  },
  {
    name: "plane_beach_cwy",
    title: "A wave on a plane beach: its start, profiles and shoreline",
    credit: "The Catalina workshop of 2004, which computed it as Carrier, Wu and Yeh (2003) describe.",
  },
  {
    name: "simple_beach",
    title: "Solitary waves on a 1:19.85 beach, in theory and in the laboratory",
    credit: "Synolakis (1986, 1987) at Caltech.",
  },
].map((set) => ({ ...set, files: publishedFiles.filter(({ name }) => name.startsWith(`${set.name}/`)) }));

/** Hyphens may stand for underscores, as in the names of cases. */
export function findSet(word: string): DataSet {
  const name = word.replaceAll("-", "_");
  const found = dataSets.find((set) => set.name === name);
  if (found) return found;
  throw new InputError(`there is no data set "${word}"; ${suggest(name, [...dataSets.map((set) => set.name), "all"])}`);
}
