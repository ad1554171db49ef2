import assert from "node:assert/strict";
import { test } from "node:test";
import { buildSync } from "esbuild";
import validator from "gltf-validator";
import { picture, showCity } from "../../scripts/browser.ts";
import { removeNodes } from "../../www/studio/graph.ts";
import { press, site, tab } from "./fixture.ts";
import { magenta } from "./pictures.ts";
import { downloaded, withoutGraphicsInStudio } from "./steps.ts";

const SIZE = { viewport: { width: 1000, height: 560 } };
const CITY = { seed: "harbour", quality: "low", time: "12", paused: "" };

const settled = (page) => page.locator('.figures-line[aria-busy="false"]').waitFor();
const says = (page, text) => page.locator('.figures-line[aria-busy="false"]', { hasText: text }).waitFor();
const node = (page, id) => page.getByRole("group", { name: `Node ${id}`, exact: true });

async function openStudio(t, link, hasView = false) {
  const page = await tab(t, SIZE);
  if (!hasView) await withoutGraphicsInStudio(page);
  await page.goto(`${site.url}studio.html#${link}`);
  await settled(page);
  return page;
}

async function openGraph(page, name, nodes) {
  const buffer = Buffer.from(`\ufeff${JSON.stringify({ ajar: "graph", format: 1, name, nodes })}`, "utf16le");
  await press(page, "Open");
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByText("From a file").click()]);
  await chooser.setFiles({ name: "mine.json", mimeType: "application/json", buffer });
  await node(page, nodes[0].id).waitFor();
}

async function set(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

/** The exported file's JSON, once the validator has passed it. */
async function valid(glb) {
  const { issues } = await validator.validateBytes(new Uint8Array(glb), { maxIssues: 0 });
  assert.deepEqual(issues.messages.filter(({ severity }) => severity <= 1).slice(0, 3), []);
  return JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12)));
}

async function exported(page, format = "For Blender") {
  await press(page, "Export");
  return downloaded(page, () => page.getByText(format).click());
}

const spillFolders = (page) =>
  page.evaluate(async () => {
    const root = await (await navigator.storage.getDirectory()).getDirectoryHandle("ajar-spill", { create: true });
    return (await Array.fromAsync(root.keys())).length;
  });

test("nodes are added, wired, grouped, copied and undone, and the work outlasts a reload", async (t) => {
  const page = await openStudio(t, "example=lamp");
  await press(page, "Open");
  await page.getByText("New graph").click();
  await says(page, /^0 triangles/);
  for (const type of ["box", "subdivide", "translate"]) {
    await press(page, "Add node");
    await set(page, "Search", type.slice(0, 6));
  }
  await says(page, /^48 triangles/);
  await set(page, "x", "2 +");
  await node(page, "translate").getByText("x: expected a value at the end").waitFor();
  await set(page, "x", "2,5");
  await says(page, /^48 triangles.* 1 node in/);

  await press(page, "Fit the graph");
  const wire = (from, to) => node(page, from).locator(".port.out").dragTo(node(page, to));
  await wire("translate", "subdivide");
  await page.getByRole("alert").getByText("would make a cycle").waitFor();
  await wire("box", "translate");
  await says(page, /^60 triangles/);

  await node(page, "subdivide").click();
  await node(page, "translate").click({ modifiers: ["Shift"] });
  await page.keyboard.press("Control+g");
  await says(page, /^60 triangles.* 5 nodes in/);
  await node(page, "group").dblclick();
  assert.equal(await page.locator(".node").count(), 4);
  await press(page, "Graph");
  for (const key of ["Control+c", "Control+v"]) await page.locator(".board").press(key);
  await says(page, /^120 triangles/);
  await page.keyboard.press("Control+g");
  await node(page, "translate").waitFor();
  await says(page, /^120 triangles/);
  await page.keyboard.press("Delete");
  await says(page, /^60 triangles/);
  await press(page, "Undo");
  await says(page, /^120 triangles/);

  await node(page, "box").click();
  await press(page, "Vertices and attributes");
  await set(page, "y of row 2", "7");
  await node(page, "edit y").waitFor();
  await says(page, "1 × 7 × 1 m");
  const saved = await downloaded(page, () => press(page, "Save"));
  await page.reload();
  await says(page, /^120 triangles1 × 7 × 1 m/);
  assert.equal(String(await downloaded(page, () => press(page, "Save"))), String(saved));
});

test("removed nodes hand on their one wire and their eye, and a cycle among them ends", () => {
  const wires = { a: [], b: ["a"], c: ["b"], d: ["a", "a"], e: ["f"], f: ["e"], end: ["c", "d", "e", "b"] };
  const scope = Object.entries(wires).map(([id, inputs]) => ({ id, inputs, visible: id === "c" }));
  removeNodes(scope, new Set("bcdef"));
  assert.deepEqual(scope, [
    { id: "a", inputs: [], visible: true },
    { id: "end", inputs: ["a", "a"], visible: false },
  ]);
});

test("a spilled run gives the same file, and a cancel leaves no spill files", async (t) => {
  const nodes = [
    { id: "ball", type: "sphere" },
    { id: "fine", type: "subdivide", inputs: ["ball"], parameters: { levels: 4 } },
    { id: "twist", type: "twist", inputs: ["fine"] },
  ];
  const pages = [await openStudio(t, "example=lamp"), await openStudio(t, "example=lamp&memory=1")];
  for (const page of pages) await openGraph(page, "Ball", nodes);
  const [plain, page] = pages;
  await says(page, "MB spilled");
  assert.ok((await exported(plain)).equals(await exported(page)));
  assert.deepEqual([await spillFolders(plain), await spillFolders(page)], [0, 1]);

  await node(page, "fine").click();
  await set(page, "levels", "8");
  await press(page, "Cancel");
  await says(page, "Cancelled");
  while ((await spillFolders(page)) > 0) await new Promise((resolve) => setTimeout(resolve, 100));
  await set(page, "levels", "12");
  await says(page, "the limit for one node");
  await set(page, "levels", "1");
  await says(page, /^2,112 triangles/);
});

test("each example exports a valid file, which three.js draws as the studio measured it", async (t) => {
  const page = await openStudio(t, "example=lamp");
  const viewer = await tab(t, { backend: "webgl2" });
  const contents = `export * from "three"; export { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    globalName: "THREE",
    write: false,
  });
  await viewer.goto(`${site.url}bare.html`);
  await viewer.addScriptTag({ content: outputFiles[0].text });
  const draw = async (base64) => {
    const { scene } = await new THREE.GLTFLoader().parseAsync(
      Uint8Array.from(atob(base64), (it) => it.charCodeAt(0)).buffer,
      "",
    );
    const box = new THREE.Box3().setFromObject(scene, true);
    const [{ center, radius }, camera] = [
      box.getBoundingSphere(new THREE.Sphere()),
      new THREE.PerspectiveCamera(45, 1, 0.5, 2000),
    ];
    camera.position.copy(center).addScaledVector(new THREE.Vector3(1.2, 1.3, 1.8), radius);
    camera.lookAt(center);
    globalThis.renderer ??= new THREE.WebGLRenderer({ alpha: true, preserveDrawingBuffer: true });
    renderer.setSize(96, 96);
    renderer.render(scene.add(new THREE.HemisphereLight(0xffffff, 0x444444, 3)), camera);
    const [gl, pixels] = [renderer.getContext(), new Uint8Array(96 * 96 * 4)];
    gl.readPixels(0, 0, 96, 96, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return { triangles: renderer.info.render.triangles, height: box.max.y - box.min.y, pixels: [...pixels] };
  };

  for (const name of ["Spiral tower", "Wooded island", "City block", "Old town", "Street lamp"]) {
    await press(page, "Open");
    await page.getByRole("dialog").getByText(name).click();
    await page.locator(".name", { hasText: name }).waitFor();
    const drawn = [];
    for (const format of ["For Blender", ...(/block|lamp/.test(name) ? ["One mesh for each"] : [])]) {
      const glb = await exported(page, format);
      await valid(glb);
      drawn.push(await viewer.evaluate(draw, glb.toString("base64")));
    }
    const figures = (await page.locator(".figures-line").textContent()).replaceAll(",", "");
    const [, triangles, height] = figures.match(/^(\d+) triangles[\d.]+ × ([\d.]+)/).map(Number);
    for (const each of drawn)
      assert.ok(each.triangles === triangles && Math.abs(each.height / height - 1) < 0.03, name);
    const [instanced, merged] = drawn.map(({ pixels }) => pixels);
    assert.ok(instanced.filter((value, at) => at % 4 === 1 && value > 20).length > 100, `${name} is not drawn`);
    if (merged)
      assert.ok(instanced.filter((value, at) => Math.abs(value - merged[at]) > 30).length < 150, `${name} differs`);
  }
});

test("a result shows in the live view, stands in the street and in a room, and becomes a style's windows", async (t) => {
  const from = new URLSearchParams({ ...CITY }).toString();
  const page = await openStudio(t, new URLSearchParams({ example: "lamp", from }), true);
  await openGraph(page, "Loud box", [
    { id: "box", type: "box", parameters: { depth: 0.3 } },
    { id: "paint", type: "paint", inputs: ["box"], parameters: { color: "#ff00ff" } },
  ]);
  await page.evaluate(() => studio.drawn());
  assert.ok(magenta(await page.locator(".stage").screenshot()) > 0.03);
  await page.route(site.url, (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  await press(page, "Use in the city");
  await page.waitForURL(`${site.url}#${from}`);

  await page.setViewportSize({ width: 480, height: 360 });
  await showCity(page, site, CITY);
  await press(page, "Place here");
  await press(page, "Larger");
  const placed = magenta(await picture(page));
  assert.ok(placed > 0.03, String(placed));
  await showCity(page, site, CITY);
  const openShelf = async () => {
    await press(page, "Menu");
    await press(page, "Studio and your models");
  };
  await openShelf();
  await page.getByRole("button", { name: "Take away" }).waitFor();
  assert.ok(Math.abs(magenta(await picture(page)) - placed) < 0.002);

  const street = await page.evaluate(() => city.where());
  await goIndoors(page);
  await press(page, "Move here");
  await page.evaluate(() => city.teleport({ look: [city.where().look[0], -30] }));
  assert.ok(magenta(await picture(page)) > 0.03);
  await press(page, "Take away");
  assert.ok(magenta(await picture(page)) < 0.001);

  await page.evaluate(({ pos, look }) => city.teleport({ pos, look: [look[0] + 50, 15] }), street);
  await press(page, "As windows");
  await page.locator('.style-editor[aria-busy="false"]', { hasText: 'WINDOW: "loud-box.glb"' }).waitFor();
  assert.ok(magenta(await picture(page)) > 0.01);
});

/** Onto the ground floor of the building to the right of the start. */
async function goIndoors(page) {
  await page.evaluate(() => {
    const { pos, look } = city.where();
    const angle = ((look[0] + 90) * Math.PI) / 180;
    for (let metres = 12; metres < 80 && !city.where().room; metres += 3)
      city.teleport({ pos: [pos[0] + Math.sin(angle) * metres, pos[1], pos[2] - Math.cos(angle) * metres] });
    return city.settled();
  });
}

test("the explorer exports its surroundings, and a building with the visitor's paint, loading nothing until then", async (t) => {
  const [page, requests] = [await tab(t, { viewport: { width: 480, height: 420 } }), []];
  page.on("request", (request) => requests.push(request.url()));
  await showCity(page, site, CITY);
  await press(page, "Menu");
  assert.ok(!requests.some((url) => /studio|shelf|exporter/.test(url)));
  await press(page, "Export as glTF");
  await page.getByLabel("Radius").selectOption("50");
  const district = await valid(await downloaded(page, () => press(page, "The city around you")));
  assert.ok(["buildings", "ground", "tree"].every((name) => district.nodes.some((node) => node.name === name)));
  assert.ok(district.nodes.length > 3 * district.meshes.length);

  await goIndoors(page);
  const { lot, room } = await page.evaluate(() => {
    city.paint("#123456");
    return city.where();
  });
  const building = await valid(await downloaded(page, () => press(page, "This building, with its rooms")));
  assert.ok([lot, room].every((id) => building.nodes.some(({ name }) => name.endsWith(` ${id}`))));
  assert.ok(building.materials.some(({ name }) => name.endsWith("#123456")));
});
