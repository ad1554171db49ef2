import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { showCity } from "../../scripts/browser.ts";
import { ajar, EYE } from "./command.ts";
import { STILL, site, tab } from "./fixture.ts";
import { applied, openStyleEditor } from "./steps.ts";

const lot = ajar("lots", "--radius=2000").lots.find(({ style, storeys }) => style === "Clapboard" && storeys === 2);
const [american, japanese] = [[], ["--rules=japanese"]].map((rules) => ajar("plan", `--lot=${lot.id}`, ...rules));

/** Whether the page has each room of a plan where the command put it. */
async function follows(page, plan) {
  const rooms = plan.storeys.flatMap(({ y, rooms }) => rooms.map(({ id, spot }) => [id, [spot[0], y + EYE, spot[1]]]));
  return page.evaluate(
    (rooms) =>
      rooms.every(([id, pos]) => {
        city.teleport({ pos });
        return city.where().room === id;
      }),
    rooms,
  );
}

test("a visitor walks into a house, and its plan follows the rules in the editor across a reload", async (t) => {
  const page = await tab(t, { viewport: { width: 760, height: 420 } });
  page.on("dialog", (dialog) => dialog.accept());
  const entrance = american.portals.find(({ kind }) => kind === "entrance");
  const [[a, b], [c, d]] = entrance.at;
  const [x, z, inward] = [(a + c) / 2, (b + d) / 2, [b - d, c - a]];
  const yaw = (Math.atan2(inward[0], -inward[1]) * 180) / Math.PI;
  const view = { ...STILL, ui: "", pos: `${x - 4 * inward[0]},1.8,${z - 4 * inward[1]}`, look: `${yaw},0` };
  await showCity(page, site, view);

  const editor = await openStyleEditor(page);
  await editor.getByRole("button", { name: "House rules" }).click();
  assert.equal(await editor.getByLabel("File").inputValue(), "american.rules");

  const inside = await page.evaluate(([east, south]) => {
    city.walk(4.9 * east, 4.9 * south);
    return city.where();
  }, inward);
  assert.deepEqual([inside.lot, inside.room], [lot.id, entrance.rooms[0]]);
  assert.ok(await follows(page, american));

  const buffer = Buffer.from(readFileSync("assets/houses/japanese.rules", "utf8").replace("Villa", "Clapboard"));
  await editor.locator("input[type=file]").setInputFiles({ name: "mine.rules", mimeType: "text/plain", buffer });
  await applied(page);
  assert.deepEqual([await follows(page, american), await follows(page, japanese)], [false, true]);

  await editor.getByLabel("Style text").press("Control+Home");
  await page.keyboard.insertText("Public --> Nowhere\n");
  await editor.getByText("mine.rules:1:12: Nowhere has no rule and no entry").waitFor();
  await applied(page);
  await showCity(page, site, view);
  await page.getByText("Your styles have an error").waitFor();
  assert.ok(await follows(page, japanese));
});
