// Web Mercator (EPSG:3857). The world is a unit square, with x to the east and y to the south.
export const TILE = 256;
const EQUATOR = 40075016.686, LAST_LATITUDE = 85.0511, FARTHEST = 1, NEAREST = 22, NEAREST_FIT = 18;

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const project = ({ latitude, longitude }) => [
  longitude / 360 + 0.5,
  0.5 - Math.asinh(Math.tan(clamp(latitude, -LAST_LATITUDE, LAST_LATITUDE) * Math.PI / 180)) / (2 * Math.PI)];

/** The shorter way round the world. */
const wrapped = dx => dx - Math.round(dx);

/** What a window of some pixels sees of the world. */
export class View {
  x = 0.5;
  y = 0.5;
  zoom = FARTHEST;
  width = 0;
  height = 0;

  /** Pixels around the world. */
  get size() { return TILE * 2 ** this.zoom; }

  get metresPerPixel() { return EQUATOR / Math.cosh(2 * Math.PI * (0.5 - this.y)) / this.size; }

  toPixels([x, y]) {
    return [wrapped(x - this.x) * this.size + this.width / 2, (y - this.y) * this.size + this.height / 2];
  }

  pan(right, down) {
    this.x -= right / this.size;
    this.y = clamp(this.y - down / this.size, 0, 1);
  }

  /** The place under the pixel stays there. */
  zoomBy(levels, [x, y] = [this.width / 2, this.height / 2]) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = clamp(this.zoom + levels, FARTHEST, NEAREST);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  fit(points, margin) {
    const range = values => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const [west, east] = range(points.map(([x]) => points[0][0] + wrapped(x - points[0][0])));
    const [north, south] = range(points.map(([, y]) => y));
    const size = Math.min((this.width - 2 * margin) / (east - west), (this.height - 2 * margin) / (south - north));
    [this.x, this.y] = [(west + east) / 2, (north + south) / 2];
    this.zoom = size > 0 ? clamp(Math.log2(size / TILE), FARTHEST, NEAREST_FIT) : FARTHEST;
  }
}
