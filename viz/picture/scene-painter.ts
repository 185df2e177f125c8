/** Paints runs in a plane with three.js. All panels share one camera. */
import { PerspectiveCamera, Raycaster, Vector2, Vector3, WebGLRenderer } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import type { Run, Shown } from "../data/run.js";
import { TITLE_HEIGHT, write } from "./captions.js";
import { Framing } from "./framing.js";
import { Home } from "./home.js";
import { PanelScene } from "./panel-scene.js";
import { brief, type Painter, type Panel, type Subject } from "./picture.js";

let sharedRenderer: WebGLRenderer | undefined;

/** A page may hold only a few contexts, so the playground's runs take turns with one. */
function renderer(): WebGLRenderer {
  if (sharedRenderer) return sharedRenderer;
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("webgl2", { antialias: true, alpha: true });
  if (!context) {
    throw new Error(
      "This browser has no WebGL 2, which a 3D view needs. Turn on hardware acceleration in its settings, or try another browser.",
    );
  }
  sharedRenderer = new WebGLRenderer({ canvas, context, alpha: true });
  return sharedRenderer;
}

const underTitles = (panel: Panel): Panel => ({
  ...panel,
  y: panel.y + TITLE_HEIGHT,
  height: Math.max(1, panel.height - TITLE_HEIGHT),
});

export class ScenePainter implements Painter {
  readonly aspect = 1.4;
  private readonly renderer = renderer();
  private readonly camera = new PerspectiveCamera(26, 1, 0.01, 30);
  private readonly controls: OrbitControls;
  private readonly worlds = new Map<Run, { world: PanelScene; subject?: Subject }>();
  private home: { key: string; view: Home } | undefined;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly runs: readonly Run[],
    onMove: (camera: number[]) => void,
  ) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, {
      minDistance: 0.02,
      maxDistance: 12,
      maxPolarAngle: Math.PI / 2,
      zoomToCursor: runs.length === 1,
    });
    this.controls.addEventListener("change", () =>
      onMove([...this.camera.position, ...this.controls.target].map((value) => Number(value.toFixed(4)))),
    );
  }

  paint(context: CanvasRenderingContext2D, whole: Panel, shown: readonly Shown[], subject: Subject): void {
    const panel = underTitles(whole);
    const [{ run }] = shown;
    const entry = this.worlds.get(run) ?? { world: new PanelScene() };
    if (entry.subject !== subject) entry.world.show(shown, new Framing(run, this.runs, subject.state), subject);
    this.worlds.set(run, { ...entry, subject });

    const ratio = context.getTransform().a;
    const size = new Vector2(panel.width, panel.height).multiplyScalar(ratio).round();
    if (!size.equals(this.renderer.getSize(new Vector2()))) this.renderer.setSize(size.x, size.y, false);
    this.aim(panel, subject);
    entry.world.faceEye(this.camera.position, size.y, ratio);
    this.renderer.render(entry.world, this.camera);
    context.drawImage(this.renderer.domElement, panel.x, panel.y, panel.width, panel.height);
    for (const { text, at } of entry.world.labels) {
      const { x, y, z } = new Vector3(...at).project(this.camera);
      if (z > 1) continue;
      const [left, top] = [panel.x + (panel.width * (1 + x)) / 2, panel.y + (panel.height * (1 - y)) / 2];
      write(context, text, left, top - 8, { align: "center", bold: true, size: 11, width: 140 });
    }
  }

  placeAt(whole: Panel, { run }: Shown, x: number, y: number): readonly [number, number] | undefined {
    const panel = underTitles(whole);
    const ray = new Raycaster();
    ray.setFromCamera(
      new Vector2((2 * (x - panel.x)) / panel.width - 1, 1 - (2 * (y - panel.y)) / panel.height),
      this.camera,
    );
    return this.worlds.get(run)?.world.placeAlong(ray);
  }

  noteOn({ state }: Subject): string {
    const notes = this.runs.map((run) => {
      const { heights, waves, length } = new Framing(run, this.runs, state);
      const side = length < 1e4 ? `${brief(length, 3)} m` : `${brief(length / 1000, 3)} km`;
      return `heights ×${brief(heights)}${waves === 1 ? "" : `, waves up to ×${brief(heights * waves, 2)}`}, ${side} across`;
    });
    return [...new Set(notes)].join("; ");
  }

  dispose(): void {
    this.controls.dispose();
    for (const { world } of this.worlds.values()) world.dispose();
  }

  private aim(panel: Panel, { state }: Subject): void {
    const { camera, controls } = this;
    const framing = new Framing(this.runs[0], this.runs, state);
    if (this.home?.key !== framing.key) this.home = { key: framing.key, view: new Home(this.runs[0], framing, camera) };
    const { view } = this.home;
    const pose = state.camera?.length === 6 ? state.camera : [...view.eye, ...view.target];
    camera.position.fromArray(pose);
    camera.lookAt(controls.target.fromArray(pose, 3));
    camera.aspect = panel.width / panel.height;
    camera.zoom = view.zoomFor(camera.aspect);
    camera.near = camera.position.distanceTo(controls.target) / 50;
    // The controls take no account of the zoom when they pan.
    controls.panSpeed = 1 / camera.zoom;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }
}
