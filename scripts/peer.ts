// The peer that Ajar is measured against: three.js's city of 24 towers, with its own materials and one shadowed sun.

import type { Page } from "playwright-core";
import { serve } from "./site.ts";

declare global {
  /** In a page that `showPeer` has set up: draws a view from the street, `turn` degrees right, and waits for the GPU. */
  var drawPeer: (turn: number) => Promise<void>;
}

const PAGE = `<!doctype html><link rel="icon" href="data:,"><body style="margin:0"><script type="importmap">${JSON.stringify(
  {
    imports: {
      three: "/build/three.webgpu.js",
      "three/webgpu": "/build/three.webgpu.js",
      "three/tsl": "/build/three.tsl.js",
      "three/addons/": "/examples/jsm/",
    },
  },
)}</script>`;

/** Runs in the page. */
async function build(): Promise<void> {
  const load = (address: string) => import(address);
  const [three, { CityGenerator, createBuildingMaterial, createRoadMaterial }] = await Promise.all([
    load("three/webgpu"),
    load("three/addons/generators/CityGenerator.js"),
  ]);
  const renderer = new three.WebGPURenderer({ antialias: false });
  renderer.setSize(innerWidth, innerHeight);
  renderer.shadowMap.enabled = true;
  renderer.toneMapping = three.ACESFilmicToneMapping;
  document.body.append(renderer.domElement);
  await renderer.init();

  const [scene, towers] = [new three.Scene(), new CityGenerator({ seed: 1 })];
  const { cityW, cityD, street } = towers.layout;
  const road = new three.Mesh(
    new three.PlaneGeometry(cityW + 2 * street, cityD + 2 * street),
    createRoadMaterial(towers.layout),
  );
  road.rotation.x = -Math.PI / 2;
  road.receiveShadow = true;
  const sun = new three.DirectionalLight(0xfff1dc, 3);
  sun.position.set(20, 200, 220);
  sun.castShadow = true;
  sun.shadow.mapSize.set(2048, 2048);
  Object.assign(sun.shadow.camera, { left: -cityW, right: cityW, top: cityW, bottom: -cityW, far: 1000 });
  scene.background = new three.Color(0xa9c0d8);
  scene.add(towers.build({ building: createBuildingMaterial(towers.layout, 1) }), road, sun);
  scene.add(new three.HemisphereLight(0xcfe0ff, 0x8a7a68, 2.6));

  const camera = new three.PerspectiveCamera(60, innerWidth / innerHeight, 0.1, 2000);
  camera.position.set(0, 1.7, 0);
  globalThis.drawPeer = async (turn) => {
    camera.rotation.set((8 * Math.PI) / 180, (-turn * Math.PI) / 180, 0, "YXZ");
    renderer.render(scene, camera);
    await renderer.backend.device.queue.onSubmittedWorkDone();
  };
}

/** Fills the tab with the peer, and draws its first picture. */
export async function showPeer(page: Page): Promise<void> {
  const site = await serve("node_modules/three");
  try {
    await page.route(site.url, (route) => route.fulfill({ contentType: "text/html", body: PAGE }));
    await page.goto(site.url);
    await page.evaluate(build);
    await page.evaluate(() => drawPeer(0));
  } finally {
    site.close();
  }
}
