// Draws the site's icon: a door that stands ajar, with light behind it.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";

type Point = [number, number];

/** Convex and clockwise, back to front, in a square of 32. A mask may cut all but the middle 26. */
const SHAPES: [color: string, corners: Point[]][] = [
  [
    "11161d",
    [
      [0, 0],
      [32, 0],
      [32, 32],
      [0, 32],
    ],
  ],
  [
    "ffc861",
    [
      [10, 6],
      [22, 6],
      [22, 24],
      [10, 24],
    ],
  ],
  [
    "6b5731",
    [
      [17, 24],
      [22, 24],
      [26, 28],
      [17, 26.5],
    ],
  ],
  [
    "3d5170",
    [
      [10, 6],
      [17, 8],
      [17, 26.5],
      [10, 24],
    ],
  ],
  [
    "ffc861",
    [
      [14.8, 16],
      [16, 16.3],
      [16, 17.7],
      [14.8, 17.4],
    ],
  ],
];
const SAMPLES: Point[] = [
  [0.375, 0.125],
  [0.875, 0.375],
  [0.125, 0.625],
  [0.625, 0.875],
];

function colorAt(x: number, y: number): Buffer {
  const covers = (corners: Point[]): boolean =>
    corners.every(([fromX, fromY], index) => {
      const [toX, toY] = corners[(index + 1) % corners.length] as Point;
      return (toX - fromX) * (y - fromY) >= (toY - fromY) * (x - fromX);
    });
  return Buffer.from(SHAPES.findLast(([, corners]) => covers(corners))?.[0] ?? "", "hex");
}

function png(size: number): Buffer {
  const picture = new PNG({ width: size, height: size });
  for (let pixel = 0; pixel < size * size; pixel++) {
    const [column, row, scale] = [pixel % size, Math.floor(pixel / size), 32 / size];
    const colors = SAMPLES.map(([x, y]) => colorAt((column + x) * scale, (row + y) * scale));
    const channel = (index: number): number =>
      colors.reduce((sum, color) => sum + (color[index] ?? 0), 0) / colors.length;
    picture.data.set([channel(0), channel(1), channel(2), 255], pixel * 4);
  }
  return PNG.sync.write(picture);
}

/** Returns the names of the files. */
export function writeIcons(site: string): string[] {
  const shapes = SHAPES.map(([color, corners]) => `<polygon fill="#${color}" points="${corners.join(" ")}"/>`);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="4 4 24 24">${shapes.join("")}</svg>`;
  const files = { "icon.svg": svg, "icon-192.png": png(192), "icon-512.png": png(512) };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(site, name), content);
  return Object.keys(files);
}
