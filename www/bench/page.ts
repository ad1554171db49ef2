// The benchmark page: flies a fixed route, and reports what its frames took.

import { AjarCity, type Pose, type Stats } from "../ajar.ts";
import { writeClipboard } from "../ui/clipboard.ts";
import { PassTimer } from "./passes.ts";

/** Down an avenue, up between the towers, and round to look back. Metres from the start, then yaw and pitch. */
const ROUTE = [
  [0, 0, 0, 12, 8],
  [14, 0, -110, 8, 6],
  [36, 40, -260, 0, 0],
  [40, 280, -200, -30, -24],
  [120, 340, 300, 10, -20],
];
/** `#frames=` gives another number, for a slow machine. */
const FRAMES = 600;

const find = <T extends Element>(selector: string): T => document.querySelector(selector) as T;
const [run, copy] = [find<HTMLButtonElement>("#run"), find<HTMLButtonElement>("#copy")];
const [quality, report] = [find<HTMLSelectElement>("select"), find("pre")];
const timer = new PassTimer();
const city = new AjarCity();
let routeStart: Pose["pos"] | undefined;

function poseAt(share: number, [east, up, south]: Pose["pos"]): Pose {
  const leg = Math.min(Math.floor(share * (ROUTE.length - 1)), ROUTE.length - 2);
  const along = share * (ROUTE.length - 1) - leg;
  const [x = 0, y = 0, z = 0, yaw = 0, pitch = 0] = (ROUTE[leg] ?? []).map(
    (from, axis) => from + ((ROUTE[leg + 1]?.[axis] ?? 0) - from) * along,
  );
  return { pos: [east + x, up + y, south + z], look: [yaw, pitch] };
}

function row(name: string, milliseconds: number[]): string {
  const sorted = milliseconds.toSorted((a, b) => a - b);
  const cells = [0.5, 0.9, 0.99, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1] ?? 0);
  return name.padEnd(19) + cells.map((cell) => cell.toFixed(2).padStart(10)).join("");
}

/** All that this page has fetched, as it was sent. */
function downloaded(): string {
  const files = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
  return `${Math.round(files.reduce((sum, file) => sum + file.encodedBodySize, 0) / 1000)} KB`;
}

async function fly(): Promise<string> {
  const asked = Number(new URLSearchParams(location.hash.slice(1)).get("frames"));
  const frames = Number.isInteger(asked) && asked > 1 && asked <= 100_000 ? asked : FRAMES;
  city.setAttribute("quality", quality.value);
  const begun = performance.now();
  routeStart ??= city.where().pos;
  city.teleport(poseAt(0, routeStart));
  await city.settled();
  // The first frame compiles the shaders.
  await city.frame();
  const firstPicture = performance.now() - begun;
  await timer.take();

  const [start, times, all] = [routeStart, new Map<string, number[]>(), [] as Stats[]];
  for (let frame = 0; frame < frames; frame++) {
    report.textContent = `Frame ${frame + 1} of ${frames}`;
    city.teleport(poseAt(frame / (frames - 1), start));
    city.setAttribute("clock", String(frame / 30));
    await city.settled();
    const started = performance.now();
    await city.frame();
    const own: [string, number][] = [
      ["whole frame", performance.now() - started],
      ["main thread", city.stats().cpuMs],
    ];
    for (const [name, milliseconds] of [...own, ...(await timer.take())]) {
      const list = times.get(name) ?? Array<number>(frames).fill(0);
      list[frame] = (list[frame] ?? 0) + milliseconds;
      times.set(name, list);
    }
    all.push(city.stats());
  }
  type Count = Exclude<keyof Stats, "backend">;
  const most = (key: Count): number => Math.max(...all.map((stats) => stats[key]));
  const uploaded = all.map((stats) => stats.uploadedBytes / 1000);
  const size = [city.clientWidth, city.clientHeight].map((side) => Math.round(side * devicePixelRatio)).join("×");
  return [
    `Ajar, ${quality.value} quality, ${size}, ${frames} frames`,
    `${city.stats().backend}, ${timer.adapter}`,
    navigator.userAgent,
    "",
    `${"milliseconds".padEnd(19)}${["median", "90%", "99%", "worst"].map((name) => name.padStart(10)).join("")}`,
    ...[...times].map(([name, list]) => row(name, list)),
    ...(times.size > 2 ? [] : ["This browser does not time passes."]),
    "",
    row("kilobytes uploaded", uploaded),
    "",
    `At most ${most("drawCalls")} draws, ${most("triangles")} triangles and ${Math.round(most("gpuBytes") / 1e6)} MB.`,
    `At most ${most("instances")} instances, ${most("people")} people and ${most("buildings")} buildings.`,
    `The first settled picture took ${Math.round(firstPicture)} ms. The page has downloaded ${downloaded()}.`,
    "A whole frame lasts until the GPU has finished it; play overlaps the two, and is faster.",
  ].join("\n");
}

for (const [name, value] of Object.entries({ seed: "harbour", mode: "fly", paused: "", loading: "eager", ui: "none" }))
  city.setAttribute(name, value);
run.addEventListener("click", async () => {
  run.disabled = copy.disabled = quality.disabled = true;
  if (!city.isConnected) find("main").append(city);
  report.textContent = await city.ready.then(fly).catch((error: Error) => error.message);
  run.disabled = copy.disabled = quality.disabled = false;
});
copy.addEventListener("click", () => {
  getSelection()?.selectAllChildren(report);
  // Where the clipboard is refused, the text stays selected.
  writeClipboard(report.textContent);
});
