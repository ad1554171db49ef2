// The site's own page: one element that fills the window, kept in step with the address.

import "./ajar.ts";
import { LINK_KEYS, readLink } from "./link.ts";

/** Browsers refuse more than a few changes of address a second. */
const ADDRESS_DELAY_MS = 500;

const city = document.createElement("ajar-city");
let isUpdateDue = false;
let hasFailed = false;

function followAddress(): void {
  const values = readLink(location);
  for (const key of LINK_KEYS) {
    const value = values.get(key);
    if (value === undefined) city.removeAttribute(key);
    else city.setAttribute(key, value);
  }
}

function updateAddress(): void {
  if (isUpdateDue) return;
  isUpdateDue = true;
  setTimeout(() => {
    isUpdateDue = false;
    if (hasFailed) return;
    const link = new URL(city.link());
    const query = new URLSearchParams(location.search);
    for (const key of LINK_KEYS) query.delete(key);
    history.replaceState(null, "", `${location.pathname}${query.size > 0 ? `?${query}` : ""}${link.hash}`);
    const values = readLink(link);
    document.title = `${values.get("seed") ?? values.get("data")?.split("/").at(-1)} · Ajar`;
  }, ADDRESS_DELAY_MS);
}

followAddress();
addEventListener("hashchange", followAddress);
for (const event of ["load", "camera-change"]) city.addEventListener(event, updateAddress);
city.addEventListener("error", () => {
  hasFailed = true;
});
document.body.append(city);
city.focus();
