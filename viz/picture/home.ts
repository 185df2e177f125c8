/** The first view of a run: from the sea towards the land, with the whole domain in the picture. */
import { Box2, type PerspectiveCamera, Vector2, Vector3 } from "three";
import { measuresOf } from "../data/measures.js";
import type { Run } from "../data/run.js";
import type { Framing } from "./framing.js";

const DISTANCE = 2.6;
const ELEVATION = (34 * Math.PI) / 180;

/** The eye stands this far round from straight offshore, which shows a wave's profile and its front together. */
const ASIDE = (38 * Math.PI) / 180;

/** The direction from the middle to the eye. */
function bearingOf(run: Run, { box }: Framing): number {
  const { mesh, bed } = run.terrain;
  const { x, y, level } = measuresOf(run);
  const land = new Vector2();
  let area = 0;
  bed.forEach((height, node) => {
    if (height <= level) return;
    land.x += (mesh.area[node] * (2 * mesh.x[node] - x[0] - x[1])) / (x[1] - x[0]);
    land.y += (mesh.area[node] * (2 * mesh.y[node] - y[0] - y[1])) / (y[1] - y[0]);
    area += mesh.area[node];
  });
  // A long channel is seen from its side; and land in the middle or all round has no seaward side.
  const isLong = Math.max(box.x, box.y) > 2.5 * Math.min(box.x, box.y);
  if (isLong || land.length() <= 0.3 * area)
    return (box.x >= box.y ? -Math.PI / 2 : Math.PI) + (box.x >= box.y ? -0.6 : 0.6) * ASIDE;
  const seaward = (Math.round(land.negate().angle() / (Math.PI / 2)) * Math.PI) / 2;
  return seaward + ASIDE;
}

export class Home {
  readonly eye: Vector3;
  readonly target = new Vector3();
  /** Half the width and the height that the domain takes at a zoom of 1, in halves of the picture's height. */
  private readonly extent = new Vector2();

  constructor(run: Run, framing: Framing, lens: PerspectiveCamera) {
    const bearing = bearingOf(run, framing);
    const offset = new Vector3(Math.cos(bearing), Math.sin(bearing), Math.tan(ELEVATION)).setLength(DISTANCE);
    const points = outlinePoints(run, framing);
    const camera = Object.assign(lens.clone(), { aspect: 1, zoom: 1 });
    camera.updateProjectionMatrix();
    // Perspective shifts the middle of the picture, so the aim is corrected a few times.
    for (let round = 0; round < 4; round++) {
      camera.position.copy(this.target).add(offset);
      camera.lookAt(this.target);
      camera.updateMatrixWorld();
      const seen = new Box2().setFromPoints(points.map((point) => new Vector2().copy(point.clone().project(camera))));
      const middle = seen.getCenter(new Vector2());
      seen.getSize(this.extent).divideScalar(2);
      this.target.project(camera).setX(middle.x).setY(middle.y).unproject(camera);
    }
    this.eye = this.target.clone().add(offset);
  }

  zoomFor(aspect: number): number {
    return Math.min((0.94 * aspect) / this.extent.x, 0.96 / this.extent.y);
  }
}

/** Enough of the model's top and bottom to tell how much of a picture it takes. */
function outlinePoints({ terrain: { mesh, bed } }: Run, framing: Framing): Vector3[] {
  const ends = [mesh.x, mesh.y].flatMap((along, axis) =>
    [-1, 1].map((side) => {
      const across = axis === 0 ? mesh.y : mesh.x;
      let best = 0;
      for (let node = 0; node < mesh.count; node++)
        if (side * (along[node] - along[best] + (axis ? -1 : 1) * (across[node] - across[best])) > 0) best = node;
      return best;
    }),
  );
  const stride = Math.ceil(mesh.count / 3000);
  const nodes = [...ends, ...Array.from({ length: mesh.count / stride }, (_, k) => k * stride)];
  return nodes.flatMap((node) =>
    [framing.box.low, Math.max(0, framing.z(bed[node]))].map(
      (z) => new Vector3(framing.x(mesh.x[node]), framing.y(mesh.y[node]), z),
    ),
  );
}
