// The 3D canvas: camera, grid and labels. It draws only when something has changed.
import { DirectionalLight, GridHelper, HemisphereLight, OrthographicCamera, Scene, Sphere, Vector3, WebGLRenderer } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Layer } from "./shapes.js";

// From the scene toward the eye. The top view leans by a hair, so that x points right and y up.
const eyes = { "3d": [0.8, 0.42, 0.43], top: [0, -1e-5, 1], front: [0, -1, 0], side: [1, 0, 0] };

export class Viewer {
  /** A viewer, or null where there is no WebGL. */
  static create(parent) {
    const canvas = document.createElement("canvas");
    const context = canvas.getContext("webgl2", { antialias: true, alpha: true });
    return context && new Viewer(parent, canvas, context);
  }

  constructor(parent, canvas, context) {
    Object.assign(canvas, { tabIndex: 0, role: "application" });
    canvas.ariaLabel = "The arm in 3D. Arrow keys turn the view; plus and minus zoom.";
    this.parent = parent;
    this.labels = Object.assign(document.createElement("div"), { className: "labels", ariaHidden: "true" });
    this.caption = Object.assign(document.createElement("div"), { className: "corner scale" });
    parent.append(canvas, this.labels, this.caption);
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.camera = new OrthographicCamera();
    this.camera.up.set(0, 0, 1);
    this.camera.position.fromArray(eyes["3d"]);
    const lamp = new DirectionalLight(0xffffff, 1.7);
    lamp.position.set(-0.5, 0.8, 1);
    this.camera.add(lamp, lamp.target);
    const sky = new HemisphereLight(0xffffff, 0x8a93a6, 1.7);
    sky.position.set(0, 0, 1);
    this.grid = new GridHelper(20, 20, 0x8892a3, 0x8892a3).rotateX(Math.PI / 2);
    Object.assign(this.grid.material, { transparent: true, opacity: 0.25, depthWrite: false });
    this.scene = new Scene().add(this.camera, sky, this.grid);
    this.layers = new Map();
    this.controls = new OrbitControls(this.camera, canvas);
    Object.assign(this.controls, { minZoom: 0.02, maxZoom: 5000, zoomToCursor: true });
    this.controls.addEventListener("change", () => this.refresh());
    if (window !== window.parent) {
      // In a course page the wheel and an upward swipe scroll that page; Ctrl with the wheel, or a pinch, zooms.
      parent.addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || event.stopPropagation(), { capture: true });
    }
    canvas.addEventListener("keydown", (event) => this.key(event));
    canvas.addEventListener("webglcontextrestored", () => this.refresh());
    new ResizeObserver(() => this.resize()).observe(parent);
  }

  draw(name, shapes) {
    if (!this.layers.has(name)) this.scene.add(this.layers.set(name, new Layer()).get(name));
    this.layers.get(name).draw(shapes);
    this.refresh();
  }

  /** Fits a new subject. Later the view only widens to keep it in sight, and not once the user has zoomed or panned. */
  frame({ centre, radius, size, step, subject, caption }) {
    if (this.caption.textContent !== caption) this.caption.textContent = caption;
    this.wanted = new Sphere(new Vector3(...centre), radius);
    this.grid.scale.setScalar(step);
    const untouched = this.shown && this.controls.enabled && this.camera.zoom === 1 && this.controls.target.distanceTo(this.shown.center) < radius * 1e-6;
    const resized = Math.abs(Math.log(size / this.size)) > (untouched ? 0.1 : 1.5);
    if (subject !== this.subject || resized) {
      Object.assign(this, { subject, size });
      this.look("fit");
    } else if (untouched && this.shown.center.distanceTo(this.wanted.center) + radius > this.shown.radius * 1.001) {
      this.place(this.shown.union(this.wanted));
    }
  }

  eye() {
    return this.camera.position.clone().sub(this.controls.target).toArray();
  }

  look(view) {
    this.place(this.wanted.clone(), eyes[view]);
  }

  place(sphere, eye) {
    const { camera, controls } = this;
    const toward = eye ? new Vector3(...eye) : camera.position.clone().sub(controls.target);
    this.shown = sphere;
    controls.target.copy(sphere.center);
    camera.position.copy(sphere.center).add(toward.setLength(20 * sphere.radius));
    Object.assign(camera, { zoom: 1, near: 0, far: 40 * sphere.radius });
    this.project();
    controls.update();
  }

  resize() {
    this.size2d = [this.parent.clientWidth, this.parent.clientHeight];
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(...this.size2d, false);
    this.project();
  }

  project() {
    if (!this.shown || !this.size2d) return;
    const [width, height] = this.size2d;
    const unit = (1.03 * this.shown.radius) / (Math.min(width, height) || 1);
    Object.assign(this.camera, { left: -width * unit, right: width * unit, top: height * unit, bottom: -height * unit });
    this.camera.updateProjectionMatrix();
    this.refresh();
  }

  key(event) {
    const { controls } = this;
    const act = {
      ArrowLeft: () => controls.rotateLeft(0.1), ArrowRight: () => controls.rotateLeft(-0.1),
      ArrowUp: () => controls.rotateUp(0.1), ArrowDown: () => controls.rotateUp(-0.1),
      "+": () => controls.dollyIn(0.85), "=": () => controls.dollyIn(0.85), "-": () => controls.dollyOut(0.85),
    }[event.key];
    if (!act || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    act();
  }

  refresh() {
    this.request ??= requestAnimationFrame(() => {
      this.request = null;
      if (this.shown && this.size2d) this.render();
    });
  }

  render() {
    this.renderer.render(this.scene, this.camera);
    const labels = [...this.layers.values()].flatMap((layer) => layer.labels);
    while (this.labels.children.length > labels.length) this.labels.lastChild.remove();
    labels.forEach(({ colour, at, text, strong }, index) => {
      const element = this.labels.children[index] ?? this.labels.appendChild(document.createElement("span"));
      const { x, y } = new Vector3(...at).project(this.camera);
      if (element.textContent !== text) element.textContent = text;
      element.className = !strong ? "" : colour ? "mark" : "name";
      element.style.setProperty("--hue", colour);
      element.style.translate = `${((1 + x) * this.size2d[0]) / 2}px ${((1 - y) * this.size2d[1]) / 2}px`;
    });
  }
}
