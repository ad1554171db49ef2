// Pictures of furniture for the palette, drawn from the models themselves. A depth buffer of this size is quicker to
// fill here than to fetch back from the GPU.

const SIDE = 128;
/** Numbers for each corner: see `itemCorners`. */
const STRIDE = 7;
/** What a part that takes its piece's own colour is shown in. */
const OWN = [0.8, 0.6, 0.42];
const [YAW, PITCH] = [-0.55, 0.38];

type Point = [x: number, y: number, nearness: number];

function project([x = 0, y = 0, z = 0]: Float32Array): Point {
  const [across, out] = [x * Math.cos(YAW) + z * Math.sin(YAW), z * Math.cos(YAW) - x * Math.sin(YAW)];
  return [across, out * Math.sin(PITCH) - y * Math.cos(PITCH), out * Math.cos(PITCH) + y * Math.sin(PITCH)];
}

/** The corners, filling the picture. */
function fitted(corners: Float32Array): Point[] {
  const points = Array.from({ length: corners.length / STRIDE }, (_, at) => project(corners.subarray(at * STRIDE)));
  const span = (axis: 0 | 1, pick: (a: number, b: number) => number) =>
    points.map((point) => point[axis]).reduce((a, b) => pick(a, b));
  const [left, right, top, bottom] = [span(0, Math.min), span(0, Math.max), span(1, Math.min), span(1, Math.max)];
  const scale = (SIDE - 4) / Math.max(right - left, bottom - top);
  const centred = (at: number, low: number, high: number): number => SIDE / 2 + (at - (low + high) / 2) * scale;
  return points.map(([x, y, z]) => [centred(x, left, right), centred(y, top, bottom), z * scale]);
}

export function drawItem(canvas: HTMLCanvasElement, corners: Float32Array): void {
  const [points, image] = [fitted(corners), new ImageData(SIDE, SIDE)];
  const depths = new Float32Array(SIDE * SIDE).fill(-Infinity);
  for (let first = 0; first < points.length; first += 3) {
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = points.slice(first, first + 3) as [Point, Point, Point];
    const [ux, uy, uz, vx, vy, vz] = [bx - ax, by - ay, bz - az, cx - ax, cy - ay, cz - az];
    const [nx, ny, area] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    if (area >= 0) continue;
    const light = 0.55 + 0.55 * Math.max(0, (0.4 * nx + 0.72 * ny - 0.56 * area) / Math.hypot(nx, ny, area));
    const paint = corners.subarray(first * STRIDE + 3);
    const color = [...OWN.map((own, channel) => (paint[channel] ?? 0) * light * (paint[3] === 0 ? own : 1)), 255];
    for (let y = Math.ceil(Math.min(ay, by, cy)); y <= Math.max(ay, by, cy); y++) {
      for (let x = Math.ceil(Math.min(ax, bx, cx)); x <= Math.max(ax, bx, cx); x++) {
        const [s, t] = [((x - ax) * vy - (y - ay) * vx) / area, (ux * (y - ay) - uy * (x - ax)) / area];
        const [depth, pixel] = [az + s * uz + t * vz, y * SIDE + x];
        if (s < 0 || t < 0 || s + t > 1 || depth < (depths[pixel] ?? 0)) continue;
        depths[pixel] = depth;
        image.data.set(color, pixel * 4);
      }
    }
  }
  Object.assign(canvas, { width: SIDE, height: SIDE });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
