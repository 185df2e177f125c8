import type { Water } from "strandline";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const WET = new THREE.Color("#1f6fb5");
const DRY = new THREE.Color("#c2a878");

/** The height of the relief on screen, where the domain is 1 long. */
const RELIEF = 0.25;

/** The nodes as points at the water's surface, or on the bed where it is dry. */
export class CloudScene {
  private readonly renderer = new THREE.WebGLRenderer({ antialias: true });
  private readonly scene = new THREE.Scene();
  private readonly camera = new THREE.PerspectiveCamera(35);
  private readonly geometry = new THREE.BufferGeometry();
  private readonly toScene: THREE.Matrix4;

  constructor(
    parent: HTMLElement,
    { mesh, bed, depth }: Water,
    private readonly wetDepth: number,
  ) {
    const bounds = new THREE.Box3();
    for (let i = 0; i < mesh.count; i++) {
      for (const z of [bed[i], bed[i] + depth[i]]) bounds.expandByPoint(new THREE.Vector3(mesh.x[i], mesh.y[i], z));
    }
    const size = bounds.getSize(new THREE.Vector3());
    const across = 1 / Math.max(size.x, size.y);
    const centring = new THREE.Matrix4().makeTranslation(bounds.getCenter(new THREE.Vector3()).negate());
    this.toScene = new THREE.Matrix4().makeScale(across, across, RELIEF / (size.z || 1)).multiply(centring);

    const points = new THREE.Points(this.geometry, new THREE.PointsMaterial({ size: 0.015, vertexColors: true }));
    points.frustumCulled = false;
    this.scene.add(points).background = new THREE.Color("white");
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(0, -1.8, 1.3);
    new OrbitControls(this.camera, parent.appendChild(this.renderer.domElement)).addEventListener("change", () =>
      this.draw(),
    );
    addEventListener("resize", () => this.fitWindow());
    this.fitWindow();
  }

  show({ mesh, bed, depth }: Water): void {
    const positions = this.attribute("position", mesh.count);
    const colours = this.attribute("color", mesh.count);
    const point = new THREE.Vector3();
    for (let i = 0; i < mesh.count; i++) {
      point
        .set(mesh.x[i], mesh.y[i], bed[i] + depth[i])
        .applyMatrix4(this.toScene)
        .toArray(positions, 3 * i);
      (depth[i] > this.wetDepth ? WET : DRY).toArray(colours, 3 * i);
    }
    this.draw();
  }

  /** Three numbers a node, which are sent to the GPU again at the next drawing. */
  private attribute(name: string, count: number): Float32Array {
    if (this.geometry.getAttribute(name)?.count !== count) {
      this.geometry.setAttribute(name, new THREE.BufferAttribute(new Float32Array(3 * count), 3));
    }
    const attribute = this.geometry.getAttribute(name);
    attribute.needsUpdate = true;
    return attribute.array as Float32Array;
  }

  private fitWindow(): void {
    this.camera.aspect = innerWidth / innerHeight;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.renderer.setSize(innerWidth, innerHeight);
    this.draw();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
  }
}
