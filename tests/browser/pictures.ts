// Judges screenshots by plain measures that a blank, white or garbled picture fails.

import assert from "node:assert/strict";
import { PNG } from "pngjs";

export function brightnesses(file) {
  const { data, width, height } = PNG.sync.read(file);
  const values = Array.from(
    { length: width * height },
    (_, at) => (data[at * 4] + data[at * 4 + 1] + data[at * 4 + 2]) / 3,
  );
  return { values, width, height };
}

export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The mean difference in brightness, from 0 to 255. */
export function difference(a, b) {
  const [first, second] = [a, b].map((file) => brightnesses(file).values);
  assert.equal(first.length, second.length);
  return mean(first.map((value, at) => Math.abs(value - second[at])));
}

export function assertShowsCity(file) {
  const { values } = brightnesses(file);
  const edges = mean(values.map((value, at) => Number(Math.abs(value - (values[at + 1] ?? value)) > 12)));
  const tones = new Set(values.map((value) => value >> 4)).size;
  assert.ok(edges > 0.06 && edges < 0.6, `${edges} of the pixels are edges`);
  assert.ok(tones >= 10, `it has ${tones} tones`);
}

/** The share of a picture that is magenta, which nothing in the city is. */
export function magenta(file) {
  const { data } = PNG.sync.read(file);
  let count = 0;
  for (let at = 0; at < data.length; at += 4)
    count += Number(Math.min(data[at], data[at + 2]) > data[at + 1] * 1.5 + 20);
  return (count * 4) / data.length;
}
