// The site's own page: one element that fills the window.

import "../ajar.ts";
import { preload } from "../program.ts";
import { keepAddress } from "./address.ts";

preload();

const city = document.createElement("ajar-city");
city.loading = "eager";
keepAddress(city);
document.querySelector("main")?.append(city);
city.focus();

/** The rest of the release is fetched for use offline, once the first view no longer needs the line. */
async function install(): Promise<void> {
  // To call a method sooner would have the rest of the program compete with the first picture.
  await new Promise((resolve) => city.addEventListener("load", resolve));
  await city.settled();
  const registration = await navigator.serviceWorker.register("sw.js", { updateViaCache: "none" });
  registration.active?.postMessage(import.meta.url);
}

// Without it, as on a plain http host, the site merely needs the network.
install().catch(() => {});
