// See `scripts/gallery`.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { openRig, openTab, showCity } from "./browser.ts";
import { showPeer } from "./peer.ts";

const FOLDER = "docs/gallery";
const MAP = "barcelona.pmtiles";

/** Each picture's name, and its link after the seed. */
const VIEWS: Record<string, string> = {
  "The start": "pos=-131.1,1.8,381.2&look=12,10&clock=17",
  Downtown: "pos=36,1.8,-50&look=178,20&time=13&clock=15",
  "Perimeter blocks": "pos=224.5,1.8,318.9&look=62,7&clock=5",
  "Old town": "pos=-657,1.7,398&look=185,10&time=12.5&clock=20",
  Terraces: "pos=705.9,1.8,-309.5&look=152,6&time=11&clock=15",
  Suburb: "pos=112,1.8,1189&look=112,2&clock=30",
  Warehouses: "pos=683.9,1.8,709&look=186,8&time=10&clock=15",
  Park: "pos=500,1.8,205&look=295,8&time=10",
  Square: "pos=-200,1.8,477&look=85,8",
  "River at dusk": "pos=71.1,1.8,690&look=290,3&time=18.9",
  "From the air": "mode=fly&pos=-60,230,860&look=4,-13&time=18",
  Night: "pos=-131.1,1.8,381.2&look=12,10&time=22&clock=17",
  Rain: "pos=224.5,1.8,318.9&look=62,4&time=20&weather=rain&clock=5",
  "A lobby": "pos=-47.4,1.8,-128.9&look=-119,-4",
  "A flat": "pos=-179.1,12,379.2&look=61,-8",
  "A high window": "pos=-43.8,137.7,-142.2&look=-29,-8",
  "A real city": `data=${MAP}&time=13`,
  "A quest": "world=quest&time=15",
};

const fileOf = (name: string): string => `${name.toLowerCase().replaceAll(" ", "-")}.jpg`;
const linkOf = (view: string): string => `${view.includes("data=") ? "" : "seed=harbour&"}${view}&quality=high`;
const isWanted = (name: string): boolean => process.argv.length === 2 || process.argv.includes(name);

function bakedMap(): Record<string, Buffer> {
  const source = `${process.env.AJAR_TEST_DATA}/gis/barcelona.overpass.json`;
  execFileSync("cargo", ["run", "--quiet", "--", "import", source, "-o", `target/${MAP}`]);
  return { [MAP]: readFileSync(`target/${MAP}`) };
}

function writePage(): void {
  const rows = Object.entries(VIEWS).map(([name, view]) => {
    const own = `**${name}**<br>![${name}](gallery/${fileOf(name)})<br>\`#${linkOf(view)}\``;
    return `| ${own} | <img src="gallery/peer.jpg" alt="The three.js city" width="960"> |`;
  });
  const text = `# Gallery

\`scripts/gallery\` takes these pictures and writes this page: 960×540, in Chromium on a software adapter, untouched. Put a
link after the address of your Ajar site to stand there. The peer is three.js 0.187's \`CityGenerator\`, with its own
materials and one shadowed sun, as [the benchmark](performance.md#speed) draws it.

| Ajar | The peer |
|---|---|
${rows.join("\n")}

The real city is Barcelona's Eixample, [baked](maps.md) from data © OpenStreetMap contributors, under the ODbL.
`;
  writeFileSync("docs/gallery.md", text);
}

const files = isWanted("A real city") ? bakedMap() : {};
const { site, browser, problems, close } = await openRig({ files });

async function take(name: string, draw: (page: Page) => Promise<void>): Promise<void> {
  if (!isWanted(name)) return;
  const page = await openTab(browser, problems, { viewport: { width: 960, height: 540 } });
  await draw(page);
  await page.screenshot({ path: `${FOLDER}/${fileOf(name)}`, quality: 86 });
  await page.close();
  console.log(name);
}

try {
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, view] of Object.entries(VIEWS)) {
    await take(name, async (page) => {
      await showCity(page, site, { ...Object.fromEntries(new URLSearchParams(linkOf(view))), paused: "", ui: "none" });
      await page.evaluate(() => city.settled().then(() => city.frame()));
    });
  }
  await take("Peer", showPeer);
  writePage();
} finally {
  await close();
}
