// Real cities: reading against pyosmium, baking a million buildings, the first view's bytes, and the server under load.
// AJAR_ONLY=baking measures only the bake against the first release's.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { baselineCommand } from "../baseline.ts";
import { launch, openTab, SITE_FOLDER } from "../browser.ts";
import { median } from "../figures.ts";

/** AJAR_PROFILE=dev spares the release build. */
const PROFILE = process.env.AJAR_PROFILE ?? "release";
/** AJAR_COMMAND names one that is built already. */
const AJAR = process.env.AJAR_COMMAND ?? `target/${PROFILE === "dev" ? "debug" : PROFILE}/ajar`;
const folder = mkdtempSync(join(tmpdir(), "ajar-bench-"));

/** Times pyosmium's area assembly inside one Python, and the whole `ajar import` process from it. Best of 15 each. */
const READING = `
import osmium, subprocess, sys, time
def theirs():
    areas = osmium.FileProcessor(sys.argv[2]).with_areas().with_filter(osmium.filter.KeyFilter("building"))
    return sum(1 for found in areas if found.is_area())
def best(work):
    def timed():
        start = time.perf_counter(); work(); return time.perf_counter() - start
    return min(timed() for _ in range(15)) * 1000
a, b = best(lambda: subprocess.run([sys.argv[1], "import", sys.argv[2]], capture_output=True, check=True)), best(theirs)
print(f"{a:.0f} ms against pyosmium's {b:.0f} ms: {b / a:.2f} times as fast (target: at least 1)")`;

/** Runs a command, and prints its seconds, those of all its threads, and its peak memory in bytes. */
const MEASURING = `
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(seconds, used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))`;

function reading(): void {
  const data = process.env.AJAR_TEST_DATA;
  if (!data) {
    console.log("reading: left out, since AJAR_TEST_DATA is not set");
    return;
  }
  const packages = "target/pyosmium";
  if (!existsSync(packages))
    execFileSync("python3", ["-m", "pip", "install", "--quiet", "--target", packages, "osmium"]);
  for (const name of ["monaco.osm.pbf", "helsinki-centre.osm.pbf", "new-york-village.osm.pbf"]) {
    const run = spawnSync("python3", ["-c", READING, AJAR, join(data, "gis", name)], {
      env: { ...process.env, PYTHONPATH: packages },
    });
    console.log(`reading ${name}: ${run.stdout}${run.stderr}`.trim());
  }
}

/** Blocks of 100 m, each with two rows of ten buildings wall to wall, between streets. */
function writeCity(count: number): string {
  const path = join(folder, `${count}.geojson`);
  if (existsSync(path)) return path;
  const [file, side] = [openSync(path, "w"), Math.ceil(Math.sqrt(count / 20))];
  const at = (east: number, north: number): number[] =>
    [11 + east / 74625, 48 + north / 111190].map((degrees) => +degrees.toFixed(7));
  const feature = (properties: object, type: string, coordinates: unknown): string =>
    `${JSON.stringify({ type: "Feature", properties, geometry: { type, coordinates } })}\n`;
  for (let block = 0; block < count / 20; block++) {
    const [x, y] = [(block % side) * 100, Math.floor(block / side) * 100];
    let text = feature({ highway: "residential" }, "LineString", [at(x, y + 100), at(x, y), at(x + 100, y)]);
    for (let lot = 0; lot < 20; lot++) {
      const chance = (Math.imul(block * 20 + lot, 2654435761) >>> 16) / 65536;
      const [west, front, depth] = [
        x + 10 + (lot >> 1) * 8,
        lot % 2 ? y + 8 : y + 92,
        (lot % 2 ? 1 : -1) * (10 + chance * 14),
      ];
      const ring = [
        at(west, front),
        at(west + 8, front),
        at(west + 8, front + depth),
        at(west, front + depth),
        at(west, front),
      ];
      text += feature({ building: "yes", ...(chance > 0.3 && { height: Math.round(chance * 25) }) }, "Polygon", [ring]);
    }
    writeSync(file, text);
  }
  closeSync(file);
  return path;
}

interface Bake {
  archive: string;
  seconds: number;
}

function bake(count: number, command = AJAR): Bake {
  const archive = join(folder, `${count}.pmtiles`);
  const output = execFileSync("python3", ["-c", MEASURING, command, "import", writeCity(count), "-o", archive], {
    encoding: "utf8",
  });
  const [seconds = 0, busy = 0, bytes = 0] = output.split(" ").map(Number);
  const who = command === AJAR ? "baking" : "the first release, baking";
  console.log(
    `${who} ${count} buildings: ${seconds.toFixed(1)} s, ${busy.toFixed(1)} s of processor time, ${(bytes / 1e6).toFixed(0)} MB at the peak`,
  );
  return { archive, seconds };
}

/** Bakes a million buildings before and after the first release does. Returns the last bake, with the mean time. */
function againstFirstRelease(): Bake {
  const turn = (command: string): Bake & { digest: string } => {
    const made = bake(1_000_000, command);
    return { ...made, digest: createHash("sha256").update(readFileSync(made.archive)).digest("hex") };
  };
  const old = baselineCommand();
  const [before, first, after] = [turn(AJAR), turn(old), turn(AJAR)];
  const seconds = (before.seconds + after.seconds) / 2;
  console.log(`a million buildings take ${(seconds / first.seconds).toFixed(3)} of its time (target: at most 0.333)`);
  if (before.digest !== first.digest || after.digest !== first.digest) throw new Error("the archives differ");
  console.log("the archives are the same, byte for byte");
  return { archive: after.archive, seconds };
}

async function firstView(address: string, archiveBytes: number): Promise<void> {
  const browser = await launch();
  const page = await openTab(browser, [], { viewport: { width: 320, height: 180 } });
  let bytes = 0;
  page.on("response", (response) => {
    if (response.url().endsWith(".pmtiles")) bytes += Number(response.headers()["content-length"]);
  });
  // The middle of the city, where a view has the most to fetch.
  await page.goto(`${address}&pos=3600,1.7,0&quality=medium`);
  await page.evaluate(() => {
    const city = document.querySelector("ajar-city");
    city?.toggleAttribute("paused", true);
    return city?.settled();
  });
  await browser.close();
  const share = ((100 * bytes) / archiveBytes).toFixed(2);
  console.log(
    `the first view: ${(bytes / 1e3).toFixed(0)} KB of ${(archiveBytes / 1e6).toFixed(0)} MB, ${share}% (target: under 1%)`,
  );
}

async function crowd(address: string, archive: Buffer): Promise<void> {
  const [end, tally] = [performance.now() + 30_000, { requests: 0, errors: 0, wrong: 0 }];
  const client = async (): Promise<void> => {
    while (performance.now() < end) {
      const from = Math.floor(Math.random() * (archive.length - 40_000));
      const to = from + Math.floor(Math.random() * 40_000);
      try {
        const response = await fetch(address, { headers: { range: `bytes=${from}-${to}` } });
        if (!archive.subarray(from, to + 1).equals(Buffer.from(await response.arrayBuffer()))) tally.wrong++;
      } catch {
        tally.errors++;
      }
      tally.requests++;
    }
  };
  await Promise.all(Array.from({ length: 100 }, client));
  console.log(
    `100 clients for 30 s: ${tally.requests} ranges, ${tally.errors} errors, ${tally.wrong} wrong (target: none of either)`,
  );
}

async function everything(): Promise<void> {
  reading();
  // The machine's speed drifts, so the small city is baked on both sides of the large one.
  const bakeSmall = (): number[] => [0, 1, 2].map(() => bake(100_000).seconds);
  const [before, large, after] = [bakeSmall(), againstFirstRelease(), bakeSmall()];
  console.log(
    `ten times the buildings take ${(large.seconds / median([...before, ...after])).toFixed(1)} times as long (target: at most 12, within 1,000 MB)`,
  );
  const server = spawn(AJAR, ["serve", large.archive, "--port", "0", "--site", SITE_FOLDER]);
  try {
    const address = String(await once(server.stderr, "data")).match(/http\S+/)?.[0] ?? "";
    await firstView(address, statSync(large.archive).size);
    await crowd(address.replace("#data=", ""), readFileSync(large.archive));
  } finally {
    server.kill();
  }
}

if (!process.env.AJAR_COMMAND) {
  const build = ["build", "--quiet", `--profile=${PROFILE}`, "--features=internals", "--bin=ajar"];
  execFileSync("cargo", build, { stdio: "inherit" });
}
try {
  if (process.env.AJAR_ONLY === "baking") againstFirstRelease();
  else await everything();
} finally {
  rmSync(folder, { recursive: true });
}
