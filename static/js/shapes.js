// Turns the shapes of kin/drawing/shapes.py into three.js objects, which are reused from one drawing to the next.
import {
  BoxGeometry, BufferAttribute, BufferGeometry, ConeGeometry, CylinderGeometry, DoubleSide, Group, Line,
  LineBasicMaterial, Mesh, MeshBasicMaterial, MeshLambertMaterial, Points, PointsMaterial, SphereGeometry, Vector3,
} from "three";

// Unit solids that run from y = 0 to y = 1.
const solids = {
  rod: new CylinderGeometry(1, 1, 1, 28).translate(0, 0.5, 0),
  cone: new ConeGeometry(1, 1, 14).translate(0, 0.5, 0),
  box: new BoxGeometry(2, 1, 2).translate(0, 0.5, 0),
  ball: new SphereGeometry(1, 24, 16),
};
const over = { depthTest: false, transparent: true };
const finishes = {
  solid: (color) => new MeshLambertMaterial({ color }),
  over: (color) => new MeshBasicMaterial({ color, ...over }),
  veil: (color) => new MeshBasicMaterial({ color, ...over, opacity: 0.3, side: DoubleSide }),
  glass: (color) => new MeshLambertMaterial({ color, transparent: true, opacity: 0.4, depthWrite: false }),
  dust: (color) => new PointsMaterial({ color, size: 2.5, sizeAttenuation: false, transparent: true, opacity: 0.55, depthWrite: false }),
  line: (color) => new LineBasicMaterial({ color, ...over }),
};
const materials = new Map();

function material(finish, colour) {
  if (!materials.has(finish + colour)) materials.set(finish + colour, finishes[finish](colour));
  return materials.get(finish + colour);
}

const [x, y, z] = [new Vector3(), new Vector3(), new Vector3()];

export class Layer extends Group {
  pools = {};
  labels = [];

  draw(shapes) {
    for (const pool of Object.values(this.pools)) pool.used = 0;
    this.labels = [];
    for (const [kind, ...rest] of shapes) this[kind](...rest);
    for (const { objects, used } of Object.values(this.pools)) objects.forEach((object, i) => (object.visible = i < used));
  }

  take(kind, finish, colour, make = () => new Mesh(solids[kind])) {
    const pool = (this.pools[kind] ??= { objects: [], used: 0 });
    if (pool.used === pool.objects.length) {
      pool.objects.push(Object.assign(make(), { matrixAutoUpdate: false, frustumCulled: false }));
      this.add(pool.objects.at(-1));
    }
    const object = pool.objects[pool.used++];
    object.material = material(finish, colour);
    object.renderOrder = finish === "over" ? 2 : 1;
    object.matrixWorldNeedsUpdate = true;
    return object;
  }

  stretch(object, start, end, radius, side) {
    y.fromArray(end).sub(z.fromArray(start));
    if (side) x.fromArray(side);
    else x.set(...(Math.abs(y.x) < Math.abs(y.z) ? [1, 0, 0] : [0, 0, 1])).cross(y);
    z.crossVectors(x, y).setLength(radius);
    object.matrix.makeBasis(x.setLength(radius), y, z).setPosition(...start);
  }

  path(kind, finish, colour, points, Type) {
    const { geometry } = this.take(kind, finish, colour, () => new Type(new BufferGeometry()));
    if ((geometry.attributes.position?.count ?? 0) < points.length) {
      geometry.dispose();
      geometry.setAttribute("position", new BufferAttribute(new Float32Array(6 * points.length), 3));
    }
    geometry.attributes.position.set(points.flat()).needsUpdate = true;
    geometry.setDrawRange(0, points.length);
  }

  rod(colour, start, end, radius) {
    this.stretch(this.take("rod", "solid", colour), start, end, radius);
  }

  box(colour, start, end, halfWidth, side) {
    this.stretch(this.take("box", "solid", colour), start, end, halfWidth, side);
  }

  ball(colour, centre, radius) {
    this.take("ball", "solid", colour).matrix.makeScale(radius, radius, radius).setPosition(...centre);
  }

  arrow(colour, start, end, radius) {
    const head = Math.min(1, (10 * radius) / Math.hypot(...end.map((value, i) => value - start[i])));
    const neck = end.map((value, i) => value + (start[i] - value) * head);
    this.stretch(this.take("rod", "over", colour), start, neck, radius);
    this.stretch(this.take("cone", "over", colour), neck, end, 3.2 * radius);
  }

  wedge(colour, [centre, ...rim]) {
    this.path("wedge", "veil", colour, rim.slice(1).flatMap((point, i) => [centre, rim[i], point]), Mesh);
  }

  line(colour, points) {
    this.path("line", "line", colour, points, Line);
  }

  tube(colour, points, radius) {
    points.slice(1).forEach((end, i) => this.stretch(this.take("rod", "glass", colour), points[i], end, radius));
  }

  dots(colour, points) {
    this.path("dots", "dust", colour, points, Points);
  }

  ellipsoid(colour, centre, halfAxes) {
    // A flat one keeps a little thickness, and all three axes stay right-handed, so that it is still lit and seen.
    const least = x.fromArray(halfAxes[0]).length() / 60;
    if (y.fromArray(halfAxes[1]).length() < least) y.set(0.3, 0.5, 0.8).cross(x).setLength(least);
    z.crossVectors(x, y).setLength(Math.max(least, Math.hypot(...halfAxes[2])));
    this.take("ball", "glass", colour).matrix.makeBasis(x, y, z).setPosition(...centre);
  }

  label(colour, at, text, strong) {
    this.labels.push({ colour, at, text, strong });
  }
}
