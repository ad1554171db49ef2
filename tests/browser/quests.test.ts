// Quest worlds, through the real page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { showCity } from "../../scripts/browser.ts";
import { openSite, STILL, site, tab } from "./fixture.ts";

/** One gate whose key lies in the open, and a beacon beyond it. */
const RULES = "Arc --> Home-SkeletonKey-Away\nHome: town; houses 3\nAway --> Hunter";
const QUEST = { ...STILL, world: "quest", rules: RULES, ui: "" };

/** Gives the page `quest`, which is the export, and `standAt`, which puts the visitor on a tile. */
const prepare = (page) =>
  page.evaluate(async () => {
    globalThis.quest = JSON.parse(await (await city.exportQuest()).text());
    globalThis.standAt = async ([column, row]) => {
      city.teleport({ pos: [column * 8 + 4, 1.8, row * 8 + 4] });
      await city.settled();
    };
  });

/** Walks at the gate from the tile before it, and returns how many metres past its middle that ends. */
const tryGate = (page) =>
  page.evaluate(async () => {
    const [column, row] = quest.barriers[0].at;
    const ways = [
      [1, 0],
      [0, 1],
      [0, -1],
    ].filter(([x, z]) => quest.map[row + z][column + x] === ".");
    const [east, south] = ways.find(([x, z]) => (quest.goal[0] - column) * x + (quest.goal[1] - row) * z > 0);
    await standAt([column - east, row - south]);
    city.walk(east * 14, south * 14);
    const [x, , z] = city.where().pos;
    return (x - column * 8 - 4) * east + (z - row * 8 - 4) * south;
  });

test("a barrier blocks, opens to its key, and is still open after a reload", async (t) => {
  const page = await tab(t, { viewport: { width: 640, height: 420 } });
  await showCity(page, site, QUEST);
  await prepare(page);
  assert.ok((await tryGate(page)) < 0);
  await page.getByRole("button", { name: "Look at the barred gate" }).click();
  await page.getByText("You need the skeleton key").waitFor();

  // Neither flying nor a link leads past it.
  await page.keyboard.press("KeyF");
  await page.getByText("Flying is off until").waitFor();
  await page.evaluate(() => standAt(quest.goal));
  await page.getByText("beyond a barrier").waitFor();

  await page.evaluate(() => standAt(quest.keys[0].at));
  await page.keyboard.press("KeyE");
  await page.keyboard.press("KeyV");
  await page.getByText("Item, for the barred gate.").waitFor();
  await page.keyboard.press("KeyV");
  assert.ok((await tryGate(page)) < 0);
  await page.keyboard.press("KeyE");
  await page.evaluate(() => city.saved());

  await showCity(page, site, QUEST);
  await prepare(page);
  assert.ok((await tryGate(page)) > 5);
  await page.keyboard.press("KeyO");
  await page.getByRole("button", { name: "Journal" }).first().click();
  await page.getByText("The barred gate is behind you.").waitFor();
  await page.getByRole("button", { name: "Close", exact: true }).click();

  await page.evaluate(() => standAt(quest.goal));
  await page.getByRole("button", { name: "Light the last beacon" }).click();
  await page.getByRole("button", { name: "Fly over it all" }).click();
  assert.match(await page.evaluate(() => city.link()), /mode=fly/);

  // Progress is change records like any other: starting again deletes it, and a file brings it back.
  await page.evaluate(async () => {
    globalThis.file = await city.exportChanges();
  });
  await page.getByRole("button", { name: "Journal" }).click();
  await page.getByRole("button", { name: "Start again" }).click();
  await page.getByRole("button", { name: "Forget all progress" }).click();
  await page.waitForFunction(() => city.quest().inventory.length === 0 && city.link().includes("mode=walk"));
  assert.ok((await tryGate(page)) < 0);
  await page.evaluate(() => city.importChanges(file));
  await page.waitForFunction(() => city.quest().ending);
});

test("people give hints, and an enemy is beaten by answering what it does", async (t) => {
  const page = await tab(t, { viewport: { width: 640, height: 420 } });
  await showCity(page, site, QUEST);
  await prepare(page);
  await page.evaluate(() => standAt(quest.entities.find(({ kind }) => kind === "person").at));
  await page.getByRole("button", { name: /^Talk to/ }).click();
  await page.getByText(/without the skeleton key. It was left out in the wilds, some \d+ paces/).waitFor();
  await page.evaluate(() => standAt(quest.entities.find(({ kind }) => kind === "enemy").at));
  for (
    let fight = await page.evaluate(() => city.quest().fight);
    fight;
    fight = await page.evaluate(() => city.quest().fight)
  ) {
    assert.equal(fight.health[0], fight.health[1]);
    await page.keyboard.press(/lunge/.test(fight.tell) ? "Digit2" : /crushing/.test(fight.tell) ? "Digit3" : "Digit1");
  }
  await page.getByText("The slime is beaten.").waitFor();
});

test("rules are edited beside their story and map, and a link shares the quest", async (t) => {
  const page = await tab(t, { viewport: { width: 900, height: 500 } });
  await showCity(page, site, { ...STILL, ui: "" });
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("button", { name: "Quest rules" }).click();
  const [graph, text] = [page.getByRole("img", { name: "Story graph" }), page.locator(".quest-editor .cm-content")];
  const drawn = () => page.getByRole("img", { name: "Map of the quest" }).evaluate((canvas) => canvas.toDataURL());
  await graph.getByText("FinalCastleDungeon").waitFor();
  const before = await drawn();
  await text.fill("Arc --> Start-Ship-DesertTown\nStart --> LakeTwon");
  await page.getByText("Line 2: LakeTwon has no rule and no entry").waitFor();
  assert.ok(await page.getByRole("button", { name: "Play", exact: true }).isDisabled());
  await text.fill("Arc --> Start-Ship-DesertTown\nStart --> LakeTown");
  await graph.getByText("Start › LakeTown").waitFor();
  assert.notEqual(await drawn(), before);

  await page.getByRole("button", { name: "Play", exact: true }).click();
  await page.getByRole("region", { name: "Quest", exact: true }).waitFor();
  const exported = (page) => page.evaluate(async () => (await city.exportQuest()).text());
  const [link, own] = [await page.evaluate(() => city.link()), await exported(page)];
  assert.equal(JSON.parse(own).barriers[0].name, "Ship");
  await page.getByRole("button", { name: "Menu" }).click();
  await page.getByRole("button", { name: "Leave the quest" }).click();
  assert.deepEqual(await page.evaluate(() => [city.quest(), /world|rules/.test(city.link())]), [null, false]);

  const friend = await tab(t);
  await openSite(friend, new URL(link).hash);
  assert.ok((await exported(friend)) === own);
});

test("bad keys fall back with a notice, and a quest runs with no workers", async (t) => {
  const page = await tab(t);
  await page.addInitScript("delete globalThis.Worker");
  await showCity(page, site, { ...STILL, world: "quest", rules: "1.AAAA" });
  await page.getByText("“rules” cannot be used").waitFor();
  const { stats, view } = await page.evaluate(async () => {
    await city.settled();
    await city.frame();
    return { stats: city.stats(), view: city.quest() };
  });
  assert.ok(stats.workers === 0 && stats.buildings > 0 && stats.triangles > 20_000 && view.act.startsWith("Prologue"));
  await page.evaluate(() => city.setAttribute("world", "moon"));
  await page.getByText("“world” cannot be “moon”").waitFor();
  assert.equal(await page.evaluate(() => city.quest()), null);
});
