// The site's own page: one element that fills the window.

import "../ajar.ts";
import { keepAddress } from "./address.ts";

const city = document.createElement("ajar-city");
city.loading = "eager";
keepAddress(city);
document.querySelector("main")?.append(city);
city.focus();

/** The rest of the release is fetched for use offline, once the first view no longer needs the line. */
async function install(): Promise<void> {
  await city.settled();
  const registration = await navigator.serviceWorker.register("sw.js", { updateViaCache: "none" });
  registration.active?.postMessage(import.meta.url);
}

// Without it, as on a plain http host, the site merely needs the network.
install().catch(() => {});
