// A parallel projection that turns about a target, with Z up. Lengths are in mm.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => a.map((value, i) => value - b[i]);
const VIEWS = { "3D": [-0.95, 0.45], Top: [-Math.PI / 2, Math.PI / 2], Front: [-Math.PI / 2, 0], Side: [0, 0] };

class Camera {
  target = [0, 0, 0];
  scale = 1; // pixels per mm
  close = false; // what lies far in front of the target or behind it is cut away
  width = 1;
  height = 1;

  constructor(radius) {
    this.radius = radius; // of a sphere about the origin that holds the model
    this.look(...VIEWS["3D"]);
  }

  look(azimuth, elevation) {
    this.azimuth = azimuth;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation));
    const [ca, sa, ce, se] = [Math.cos(azimuth), Math.sin(azimuth), Math.cos(this.elevation), Math.sin(this.elevation)];
    this.right = [-sa, ca, 0];
    this.up = [-ca * se, -sa * se, ce];
    this.toEye = [ca * ce, sa * ce, se];
  }

  /** How far it sees in front of the target and behind it. */
  get depth() {
    const whole = this.radius + Math.hypot(...this.target);
    return this.close ? Math.min(whole, Math.max(1500, (0.6 * this.height) / this.scale)) : whole;
  }

  /** Move the picture by so many pixels. */
  pan(dx, dy) {
    this.target = this.target.map((value, i) => value + (dy * this.up[i] - dx * this.right[i]) / this.scale);
  }

  /** The pixel (x, y) stays where it is. */
  zoom(factor, x, y) {
    const [dx, dy] = [x - this.width / 2, y - this.height / 2];
    this.pan(-dx, -dy);
    this.scale = Math.max(20 / this.radius, Math.min(20, this.scale * factor));
    this.pan(dx, dy);
  }

  /** Show all the points, with `margin` mm around them. */
  fit(points, margin, close = false) {
    if (!points.length) return;
    this.close = close;
    const axes = [this.right, this.up, this.toEye];
    const ranges = axes.map((axis) => {
      const along = points.map((point) => dot(point, axis));
      return [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
    });
    const middle = ranges.map(([low, high]) => (low + high) / 2);
    const [wide, tall] = ranges.map(([low, high]) => high - low + 2 * margin);
    this.target = [0, 1, 2].map((i) => dot(middle, axes.map((axis) => axis[i])));
    this.scale = Math.min((0.94 * this.width) / wide, (0.8 * this.height) / tall);
  }

  pixel(point) {
    const offset = minus(point, this.target);
    return [this.width / 2 + dot(offset, this.right) * this.scale, this.height / 2 - dot(offset, this.up) * this.scale];
  }
}
